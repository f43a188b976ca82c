class Workbench {
  log = new Log();

  constructor(root, data) {
    this.root = root;
    this.looking = { view: data.view, page: data.page, active: data.active };
    const tabs = Object.keys(data.views).map((view) => element("button", { role: "tab" }, view));
    tabs.forEach((tab) => (tab.onclick = () => this.look({ view: tab.textContent })));
    this.find(".views").replaceChildren(...tabs);

    const actions = {
      add: () => this.addGroup(),
      undo: () => this.operate({ kind: "undo" }),
      redo: () => this.operate({ kind: "redo" }),
      delete: () => this.operate({ kind: "delete", group: this.active.colour }),
      previous: () => this.look({ page: this.data.scene.page - 1 }),
      next: () => this.look({ page: this.data.scene.page + 1 }),
      more: () => this.operate({ kind: "more" }, { page: this.data.scene.page + 1 }),
    };
    for (const [name, action] of Object.entries(actions)) this.find(`.${name}`).onclick = action;
    this.onTyped(".editor .name", (name) => ({ kind: "rename", name }));
    this.onTyped(".editor .members", (text) => ({ kind: "type", text }));
    root.onkeydown = (event) => this.onKey(event);
    document.querySelector(".st-key-navigation")?.addEventListener("click", (event) => this.onLeave(event), true);
  }

  find(selector) {
    return this.root.querySelector(selector);
  }

  onTyped(selector, operation) {
    const input = this.find(selector);
    input.oninput = () => (input.dataset.typing = "yes");
    input.onblur = () => delete input.dataset.typing;
    input.onchange = () => {
      this.operate({ ...operation(input.value), group: this.active.colour });
      delete input.dataset.typing;
    };
  }

  onKey(event) {
    if (event.target.matches("input")) return;
    const key = event.key.toLowerCase();
    const move = { arrowleft: "previousElementSibling", arrowright: "nextElementSibling" }[key];
    if (move) event.target[move]?.focus();
    if ((event.ctrlKey || event.metaKey) && "zy".includes(key)) {
      event.preventDefault();
      this.operate({ kind: key === "y" || event.shiftKey ? "redo" : "undo" });
    }
  }

  // A page change that overtakes a click loses it, and can leave Streamlit with a blank page. So it waits.
  onLeave(event) {
    if (!this.root.isConnected || !this.log.pending.length) return;
    event.preventDefault();
    event.stopPropagation();
    this.postponed = event.target.closest("a, button");
  }

  receive(data, send) {
    this.send = send;
    const isNew = data.scene.key !== this.data?.scene.key;
    const scene = isNew ? data.scene : this.data.scene;
    if (!scene.tiles) return this.operate({ kind: "look" }); // Python took this scene to be here already
    if (isNew) {
      const pick = (event, numbers) => this.pick(event, numbers);
      this.painters = [
        drawTiles(this.find(".components"), scene, pick),
        drawSpectrum(this.find(".spectrum"), scene, pick),
        drawHeatmap(this.find(".heatmap"), scene, pick),
      ];
      this.find(".components .hint").textContent = data.views[scene.view];
      this.find(".range").textContent = `${scene.first}-${scene.last}`;
    }
    this.data = { ...data, scene };
    this.log.acknowledge(data);
    this.paint();
    if (this.postponed && !this.log.pending.length) {
      this.postponed.click();
      this.postponed = undefined;
    }
  }

  pick(event, numbers) {
    if (!this.active) this.addGroup();
    const group = this.active.colour;
    if (event.shiftKey && this.anchor <= this.data.scene.values.length) {
      const ends = [this.anchor, ...numbers];
      this.operate({ kind: "put", group, components: range(Math.min(...ends), Math.max(...ends)) });
    } else {
      this.operate({ kind: "toggle", group, components: numbers });
    }
    this.anchor = numbers[0];
  }

  addGroup() {
    const operation = newGroup(this.log.predict(this.data.groups), this.data.taken);
    this.operate(operation, { active: operation.group });
  }

  look(changes) {
    this.operate({ kind: "look" }, changes);
  }

  operate(operation, looking = {}) {
    this.log.add(operation);
    Object.assign(this.looking, looking);
    if (this.data) this.paint();
    this.send("log", { mount: this.log.mount, operations: [...this.log.pending], ...this.looking, scene: this.data?.scene.key ?? null });
  }

  paint() {
    const { scene, palette, glyphs, can, marks, error, mount } = this.data;
    const busy = this.log.pending.length > 0;
    const groups = this.log.predict(this.data.groups).map((group) => ({
      ...group,
      ink: palette[group.colour % palette.length],
      glyph: glyphs[group.colour % glyphs.length],
    }));
    this.active = groups.find(({ colour }) => colour === this.looking.active) ?? groups[0];
    const owners = new Map(groups.flatMap((group) => group.components.map((number) => [number, group])));

    const picture = JSON.stringify([scene.key, groups, this.active, marks]);
    if (picture !== this.picture) for (const painter of this.painters) painter((number) => owners.get(number), this.active, marks);
    this.picture = picture;
    paintChips(this.find(".chips"), groups, this.active, scene.shares, (active) => this.look({ active }));
    paintEditor(this.find(".editor"), this.active, busy || mount !== this.log.mount ? "" : error);
    const grouped = sum([...owners.keys()].map((number) => scene.shares[number - 1] ?? 0));
    this.find(".rest").textContent = `○ rest → residual · ${percent(Math.max(1 - grouped, 0))}`;
    for (const tab of this.find(".views").children) tab.ariaSelected = tab.textContent === this.looking.view;

    const atEnd = scene.last === scene.values.length;
    this.find(".undo").disabled = !can.undo && !busy;
    this.find(".redo").disabled = !can.redo && !busy;
    this.find(".previous").hidden = scene.first === 1;
    this.find(".next").hidden = atEnd;
    this.find(".more").hidden = !atEnd || !can.more;
    this.root.ariaBusy = busy;
  }
}

export default function ({ data, parentElement, setStateValue }) {
  const root = parentElement.querySelector(".ssa-workbench");
  root.workbench ??= new Workbench(root, data);
  root.workbench.receive(data, setStateValue);
}
