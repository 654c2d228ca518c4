// The browser's half of screen.py: shows frames, reports the room and the pointer, and names the controls.

const WIDTH = 880; // CSS pixels at which text has its nominal size
const SMALLEST = 704; // the picture is not shrunk below this to fit the window's height
const BARS = 200; // CSS pixels of a window's height that its title, tabs and toolbars are taken to fill
const PATIENCE = 3000; // milliseconds without an answer, after which the reader is told
const GONE = "This lab's kernel has stopped, so it cannot answer. To wake it, run all the cells.";
const SILENT = "The kernel is not answering. If a cell is running, wait for it. If not, run all the cells.";
const MARKUP = `<div class="moo-screen"><img draggable="false">
  <div class="moo-panels"></div><div class="moo-handles" aria-hidden="true"></div>
  <div class="moo-banner moo-notice" role="status" hidden></div>
  <div class="moo-banner moo-work" hidden><progress aria-label="progress"></progress><span></span><button>Stop</button></div>
</div>`;

const KNOBS = ".noUi-handle, .ui-slider-handle"; // of sliders, in ipywidgets 8 and 7

const percent = (share) => `${100 * share}%`;

function follow(view, trait, show) {
  const update = () => show(view.model.get(trait));
  view.model.on(`change:${trait}`, update);
  update();
}

function showFrames(view) {
  const { screen, signal } = view;
  const [image, notice, work] = ["img", ".moo-notice", ".moo-work"].map((part) => screen.querySelector(part));
  follow(view, "value", (bytes) => {
    URL.revokeObjectURL(image.src);
    if (bytes.byteLength) image.src = URL.createObjectURL(new Blob([bytes], { type: "image/jpeg" }));
  });
  signal.addEventListener("abort", () => URL.revokeObjectURL(image.src));
  follow(view, "aspect", (aspect) => (image.style.aspectRatio = aspect));
  follow(view, "description", (text) => (image.alt = text));
  const cover = () => {
    const { text, share } = view.model.get("work");
    notice.textContent = view.model.get("notice");
    notice.hidden = !notice.textContent || Boolean(text);
    screen.classList.toggle("moo-faded", Boolean(notice.textContent));
    work.hidden = !text;
    work.querySelector("span").textContent = text;
    if (share == null) work.firstChild.removeAttribute("value");
    else work.firstChild.value = share;
  };
  follow(view, "work", cover);
  follow(view, "notice", cover);
  work.querySelector("button").onclick = () => view.send({ kind: "stop" });
}

// Moves go through a trait, of which only the newest waiting value is sent. Clicks and releases must all
// arrive, so they are messages; the time lets the kernel ignore a move that a release has overtaken.
function followPointer(view) {
  const { screen, model } = view;
  const [panels, handles] = [".moo-panels", ".moo-handles"].map((part) => screen.querySelector(part));
  const place = (event, dx = 0, dy = 0) => {
    const box = screen.getBoundingClientRect();
    const [x, y] = [(event.clientX + dx - box.x) / box.width, (event.clientY + dy - box.y) / box.height];
    return { x, y, time: performance.timeOrigin + performance.now() };
  };
  const grab = (event) => {
    if (event.button) return;
    const offsetOf = (node) => {
      const box = node.getBoundingClientRect();
      return [box.x + box.width / 2 - event.clientX, box.y + box.height / 2 - event.clientY];
    };
    const distance = (node) => Math.hypot(...offsetOf(node));
    const nearest = [...handles.children].reduce((a, b) => (distance(a) < distance(b) ? a : b)); // rings may overlap
    const node = event.currentTarget.matches(".moo-bar") ? event.currentTarget : nearest;
    const key = node.dataset.key, offset = offsetOf(node);
    let last = null;
    event.preventDefault();
    node.setPointerCapture(event.pointerId);
    node.classList.add("moo-held");
    node.onpointermove = (move) => {
      if (!last && move.clientX === event.clientX && move.clientY === event.clientY) return;
      last = move;
      view.attempt(() => {
        model.set("drag", { key, ...place(move, ...offset) });
        model.save_changes();
      });
    };
    node.onlostpointercapture = () => {
      node.onpointermove = null;
      node.classList.remove("moo-held");
      view.send(last ? { kind: "drop", key, ...place(last, ...offset) } : { kind: "click", ...place(event) });
    };
  };
  follow(view, "handles", (wanted) => {
    const old = new Map([...handles.children].map((node) => [node.dataset.key, node]));
    for (const { key, name, x, y, cursor, width } of wanted) {
      const node = old.get(key) ?? handles.appendChild(document.createElement("div"));
      if (!old.delete(key)) Object.assign(node, { className: "moo-handle", title: `Drag ${name}`, onpointerdown: grab });
      node.dataset.key = key;
      Object.assign(node.style, { left: percent(x), top: percent(y), cursor, width: width ? percent(width) : "" });
      node.classList.toggle("moo-bar", Boolean(width));
    }
    old.forEach((node) => node.remove());
  });
  follow(view, "panels", (boxes) => {
    panels.replaceChildren(...boxes.map((box) => {
      const node = Object.assign(document.createElement("div"), { className: "moo-panel" });
      ["left", "top", "width", "height"].forEach((side, i) => (node.style[side] = percent(box[i])));
      return node;
    }));
  });
  panels.onclick = (event) => view.send({ kind: "click", ...place(event) });
}

// The height that the reader sees at once. VS Code puts outputs in a frame far taller than its window, and Colab in
// one that grows with its content, so in a frame the height is estimated from the window around it.
function visibleHeight(lab) {
  const notebook = lab.closest(".jp-WindowedPanel-outer, .jp-Notebook");
  if (notebook) return Math.min(notebook.clientHeight || Infinity, innerHeight);
  if (window === window.parent) return innerHeight;
  return Math.min(outerHeight || Infinity, window.screen.availHeight) - BARS;
}

// The picture takes the lab's width, or less if the whole lab would then be taller than the notebook.
function fitRoom(view, lab) {
  const { screen, signal } = view;
  let measured, reported, timer, visible = false;
  const report = () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      const size = { kind: "size", width: screen.clientWidth, ratio: devicePixelRatio };
      if (!visible || !size.width || JSON.stringify(size) === reported) return;
      if (view.kernel()?.status === "busy") return report(); // a running cell may be using matplotlib
      reported = JSON.stringify(size);
      view.send(size);
    }, 120);
  };
  const fit = () => {
    const room = visibleHeight(lab);
    const full = lab.clientWidth;
    if (!full || measured === (measured = `${full} ${room} ${view.model.get("aspect")}`)) return report();
    for (let width = full; ; width = Math.max(SMALLEST, width - 16)) {
      const scale = Math.max(1, width / WIDTH);
      screen.style.width = `${width}px`;
      lab.style.setProperty("--moo-scale", scale);
      if (width <= SMALLEST || lab.offsetHeight + 30 * scale <= room) break; // leaves room for another line
    }
    report();
  };
  const watchDensity = () => {
    const query = matchMedia(`(resolution: ${devicePixelRatio}dppx)`);
    query.addEventListener("change", () => (report(), watchDensity()), { once: true, signal });
  };
  watchDensity();
  view.model.on("change:aspect", fit);
  addEventListener("resize", fit, { signal });
  view.observe(new ResizeObserver(() => requestAnimationFrame(fit)), lab);
  view.observe(new IntersectionObserver((seen) => ((visible = seen.at(-1).isIntersecting), fit())), lab);
}

// The class moo-live swaps the saved still for the lab: see saved.py.
function watchKernel(view, lab) {
  const { model, el, signal } = view;
  const banner = Object.assign(document.createElement("div"), { className: "moo-gone", role: "alert" });
  const first = view.kernel()?.id;
  const gone = () =>
    el.closest(".jupyter-widgets-disconnected") || (first && (view.kernel()?.id !== first || view.kernel().isDisposed));
  const say = (text) => {
    banner.textContent = text;
    banner.classList.add("moo-banner");
    view.screen.append(banner);
  };
  let timer = null;
  model.on("msg:custom", () => {
    clearTimeout(timer);
    timer = null;
    banner.remove();
    el.classList.add("moo-live");
  });
  const touched = () => {
    if (gone()) return say(GONE);
    timer ??= setTimeout(() => say(gone() ? GONE : SILENT), PATIENCE);
    view.send({ kind: "ping" });
  };
  for (const type of ["pointerdown", "keydown"]) lab.addEventListener(type, touched, { capture: true, signal });
  if (first && !gone()) el.classList.add("moo-live");
  else view.send({ kind: "ping" });
}

// ipywidgets leaves sliders and play buttons without names, and gives a stepped slider its index as its value.
function nameControls(view, lab) {
  const set = (node, name, value) => node.getAttribute(name) !== value && node.setAttribute(name, value);
  const labelOf = (control) =>
    control.querySelector(".widget-label").textContent.trim() || (control.className.match(/moo-named-(\S+)/)?.[1] ?? "");
  const name = () => {
    for (const slider of lab.querySelectorAll(".widget-slider")) {
      const label = labelOf(slider);
      const values = slider.querySelector(".widget-readout").textContent.split(" – ");
      slider.querySelectorAll(KNOBS).forEach((handle, i, all) => {
        set(handle, "aria-label", all.length > 1 ? `${label}, ${i ? "upper" : "lower"} end` : label);
        set(handle, "aria-valuetext", values[i] ?? "");
      });
    }
    for (const menu of lab.querySelectorAll(".widget-dropdown")) {
      set(menu.querySelector("select"), "aria-label", labelOf(menu));
    }
    for (const player of lab.querySelectorAll(".widget-play")) {
      const names = ["Play or pause", "Back to the start", "Repeat"];
      player.querySelectorAll("button").forEach((button, i) => set(button, "aria-label", names[i]));
    }
    for (const words of lab.querySelectorAll(".moo-words")) {
      set(words, "aria-live", "polite");
      set(words, "aria-atomic", "true");
    }
  };
  name();
  view.observe(new MutationObserver(name), lab, { subtree: true, childList: true, attributeFilter: ["aria-valuetext"] });
  // Jupyter's own shortcuts are suspended for the keys that work a control, and for those only.
  const keep = ({ target, key, ctrlKey, metaKey }) => {
    if (!lab.contains(target) || !target.matches(`${KNOBS}, select, button`)) return;
    const ours = /^(Arrow|Page|Home$|End$| $)/.test(key) && !ctrlKey && !metaKey;
    target.toggleAttribute("data-lm-suppress-shortcuts", ours);
  };
  addEventListener("keydown", keep, { capture: true, signal: view.signal });
}

// A slider of ipywidgets 8 recomputes any value that it is given, and sends it back if rounding has changed it: 0.6
// returns as 0.6000000000000001. Arriving late, that would undo the end of a drag. So sliders give tidy numbers.
function tidySliders(view, lab) {
  const tidy = (value) => Number(Number(value.toFixed(12)).toPrecision(12)); // as handles.py does
  const patch = () => {
    for (const track of lab.querySelectorAll(".noUi-target")) {
      const format = track.noUiSlider?.options.format;
      if (!format || format.isTidy) continue;
      const plain = format.to;
      Object.assign(format, { isTidy: true, to: (value) => plain(tidy(value)) });
    }
  };
  patch();
  view.observe(new MutationObserver(patch), lab, { subtree: true, childList: true }); // a new range makes a new slider
}

// A number that is typed beside a slider goes to the kernel, which moves the slider. The readout gets its old text
// back meanwhile, so that it never shows a value that the slider does not have.
function followTyping(view, lab) {
  const listen = (type, act) => lab.addEventListener(type, act, { capture: true, signal: view.signal });
  const before = new Map();
  const send = (readout) => {
    if (!before.has(readout)) return;
    const text = readout.textContent.trim();
    const control = readout.closest(".widget-slider").className.match(/moo-control-(\d+)/)[1];
    readout.textContent = before.get(readout);
    before.delete(readout);
    view.send({ kind: "typed", control: Number(control), text });
  };
  const isReadout = (node) => node.matches("[class*=moo-control-] .widget-readout");
  listen("beforeinput", ({ target }) => {
    if (isReadout(target) && !before.has(target)) before.set(target, target.textContent);
  });
  listen("focusout", ({ target }) => send(target));
  listen("keydown", (event) => {
    const { target, key } = event;
    if (key !== "Enter") return;
    if (target.matches(".moo-guess input")) view.send({ kind: "guess", text: target.value });
    if (!isReadout(target)) return;
    event.preventDefault();
    event.stopPropagation();
    send(target);
  });
}

function render({ model, el }) {
  const life = new AbortController(), { signal } = life;
  el.innerHTML = MARKUP;
  const view = {
    model, el, signal,
    screen: el.firstChild,
    kernel: () => model.widget_manager?.kernel,
    attempt(talk) {
      try {
        talk();
      } catch {
        // There is no kernel, which watchKernel tells the reader.
      }
    },
    send: (message) => view.attempt(() => model.send(message)),
    observe(observer, ...target) {
      observer.observe(...target);
      signal.addEventListener("abort", () => observer.disconnect());
    },
  };
  showFrames(view);
  followPointer(view);
  const settle = () => {
    if (signal.aborted) return;
    if (!el.isConnected && !el.closest(".moo-lab")) return setTimeout(settle, 30);
    const lab = el.closest(".moo-lab") ?? el;
    for (const start of [watchKernel, fitRoom, nameControls, tidySliders, followTyping]) start(view, lab);
  };
  settle();
  return () => life.abort();
}

export default { render };
