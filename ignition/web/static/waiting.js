// Follow long work, and reload only when it is over, so that the focus stays where it is meanwhile.
const PAUSE = 400; // ms between two looks
const box = document.querySelector(".running");
let leaving = false;

// A reload must not cut off an Undo or a Cancel that is on its way.
document.addEventListener("submit", () => (leaving = true));

async function look() {
  const job = await (await fetch(box.dataset.job)).json();
  if (leaving) return;
  if (job.over) return location.reload();
  box.querySelector(".taken").textContent = job.taken;
  const bar = box.querySelector("progress");
  if (job.done < job.total) Object.assign(bar, { max: job.total, value: job.done });
  else bar.removeAttribute("value");
  setTimeout(look, PAUSE);
}

if (box) setTimeout(look, PAUSE);
