// G records a go and N a no-go. A key counts only by itself, so that a held key or a double tap records at most
// one shot, and a barcode scanner or words typed outside a field record none.
const ALONE = 250; // ms with no other key, before and after
const SETTLE = 600; // ms after the screen arrives, which can be between the two halves of a double tap
const arrived = performance.now();
let lastKey = -Infinity;
let pending;

function buttonFor(key) {
  return document.querySelector(`[aria-keyshortcuts="${CSS.escape(key.toLowerCase())}"]`);
}

// Enter or Escape leaves a shot's field, so that the keys work again. A scanner ends its serial number with Enter.
document.addEventListener("keydown", (event) => {
  if (["Enter", "Escape"].includes(event.key) && event.target.matches("#shot input")) event.target.blur();
});

document.addEventListener("keydown", (event) => {
  if (event.key?.length !== 1) return;
  clearTimeout(pending);
  const early = event.timeStamp - arrived < SETTLE;
  const alone = event.timeStamp - lastKey > ALONE && !event.repeat && !early;
  lastKey = event.timeStamp;
  const typing = event.target.matches("input, select");
  const chord = event.ctrlKey || event.altKey || event.metaKey;
  if (alone && !typing && !chord) pending = setTimeout(() => buttonFor(event.key)?.click(), ALONE);
});
