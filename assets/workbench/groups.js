// Chips are kept from one painting to the next: replacing one between press and release would lose the click.
function paintChips(container, groups, active, shares, activate) {
  while (container.children.length > groups.length) container.lastChild.remove();
  while (container.children.length < groups.length) {
    const parts = ["glyph", "title", "members quiet"].map((kind) => element("span", { class: kind }));
    container.append(element("button", { class: "chip" }, ...parts));
  }
  groups.forEach((group, place) => {
    const chip = container.children[place];
    const share = percent(sum(group.components.map((number) => shares[number - 1] ?? 0)));
    const members = group.components.length ? `${componentsText(group.components)} · ${share}` : "empty";
    [group.glyph, group.name, members].forEach((text, i) => setText(chip.children[i], text));
    chip.title = `${group.name}: ${members}`;
    chip.setAttribute("aria-label", `Group ${chip.title}`);
    chip.setAttribute("aria-pressed", group === active);
    chip.style.setProperty("--group", group.ink);
    chip.onclick = () => activate(group.colour);
  });
}

function paintEditor(editor, active, error) {
  const show = (selector, text) => {
    const input = editor.querySelector(selector);
    if (!input.dataset.typing) input.value = text;
  };
  show(".name", active?.name ?? "");
  show(".members", componentsText(active?.components ?? []));
  editor.style.setProperty("--group", active?.ink ?? "");
  for (const control of editor.querySelectorAll("input, button")) control.disabled = !active;
  Object.assign(editor.querySelector(".error"), { textContent: error, hidden: !error });
}

function newGroup(groups, taken) {
  const unused = (start, isUsed) => range(start, start + groups.length + taken.length).find((n) => !isUsed(n));
  const group = unused(0, (n) => taken.includes(n) || groups.some(({ colour }) => colour === n));
  const number = unused(groups.length + 1, (n) => groups.some(({ name }) => name === `Group ${n}`));
  return { kind: "add", group, name: `Group ${number}` };
}
