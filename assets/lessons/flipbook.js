// Python draws every frame, and the browser turns the pages: a Streamlit slider reports on release only.
const BEAT_MS = 1100;

export default function ({ data, parentElement }) {
  const find = (selector) => parentElement.querySelector(selector);
  const [page, slider, play] = [".page", "input", "button"].map(find);
  const last = data.frames.length - 1;

  function show(frame) {
    page.style.setProperty("--moved", frame - (page.dataset.shown ?? frame));
    page.dataset.shown = slider.value = frame;
    page.innerHTML = data.frames[frame];
  }

  function stop() {
    clearInterval(play.timer);
    play.timer = undefined;
    play.textContent = "▶ Play";
  }

  function advance() {
    show((slider.valueAsNumber + 1) % (last + 1));
    if (slider.valueAsNumber === last) stop();
  }

  function turn(frame) {
    stop();
    show(frame);
  }

  play.onclick = () => {
    if (play.timer) return stop();
    play.timer = setInterval(advance, BEAT_MS);
    play.textContent = "❚❚ Pause";
    advance();
  };
  slider.oninput = () => turn(slider.valueAsNumber);
  page.onclick = ({ target }) => {
    const link = target.closest("[data-frame]");
    if (link) turn(Number(link.dataset.frame));
  };

  find(".controls").hidden = last === 0;
  find("label span").textContent = data.label;
  slider.max = last;
  turn(Math.min(page.dataset.shown ?? data.start, last));
  return stop;
}
