// G records a go and N a no-go. A key counts only by itself, so that neither a held key, nor a barcode scanner, nor
// words typed outside a field can record a shot.
const ALONE = 250; // ms with no other key, before and after
let lastKey = -Infinity;
let pending;

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") document.activeElement.blur();
  if (event.key?.length !== 1) return;
  clearTimeout(pending);
  const alone = event.timeStamp - lastKey > ALONE && !event.repeat;
  lastKey = event.timeStamp;
  const typing = event.target.matches("input, select");
  if (!alone || typing || event.ctrlKey || event.altKey || event.metaKey) return;
  const button = [...document.querySelectorAll("[accesskey]")].find((one) => one.accessKey === event.key.toLowerCase());
  if (button) pending = setTimeout(() => button.click(), ALONE);
});
