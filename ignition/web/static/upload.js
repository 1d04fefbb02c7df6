// Refuse an upload that is too large, or of too many files, before any of it is sent.
const chooser = document.querySelector("[type=file]");

function refusal() {
  const { largest, tooLarge, most, tooMany } = chooser.dataset;
  const bytes = [...chooser.files].reduce((sum, file) => sum + file.size, 0);
  if (bytes > Number(largest)) return tooLarge;
  return chooser.files.length > Number(most) ? tooMany : "";
}

chooser.addEventListener("change", () => {
  chooser.setCustomValidity(refusal());
  chooser.reportValidity();
});
