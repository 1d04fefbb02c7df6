// Refuse an upload that is too large before any of it is sent.
const chooser = document.querySelector("[type=file]");

chooser.addEventListener("change", () => {
  const bytes = [...chooser.files].reduce((sum, file) => sum + file.size, 0);
  chooser.setCustomValidity(bytes > Number(chooser.dataset.largest) ? chooser.dataset.refusal : "");
  chooser.reportValidity();
});
