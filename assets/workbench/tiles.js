// Each panel is built once for a scene, and returns the function that colours it by the groups.
function drawTiles(section, scene, pick) {
  const tiles = scene.tiles.map(({ numbers, period, evidence, curve }) => {
    const share = percent(sum(numbers.map((number) => scene.shares[number - 1])));
    const badge = element("span", { class: "mark", hidden: "" }, "✓");
    const glyphs = numbers.map(() => element("span", { class: "glyph" }));
    const shape = scene.view === "Pairs" ? "xMidYMid" : "none";
    const points = unpack(curve).map((value, i) => (i % 2 ? 255 - value : value));
    const button = element(
      "button",
      { class: "tile" },
      element("span", { class: "caption" }, element("b", {}, numbers.join("·")), ...glyphs, badge, element("i", {}, period)),
      element("svg", { viewBox: "-4 -8 263 271", preserveAspectRatio: shape }, element("polyline", { points: points.join(" ") })),
      element("span", { class: "share" }, share),
    );
    button.classList.toggle("dense", points.length > 300);
    button.onclick = (event) => pick(event, numbers);
    return { button, badge, glyphs, numbers, evidence, facts: `${period}, ${share}` };
  });
  section.querySelector(".tiles").replaceChildren(...tiles.map(({ button }) => button));

  return (ownerOf, active, marks) => {
    for (const { button, badge, glyphs, numbers, evidence, facts } of tiles) {
      const owners = numbers.map(ownerOf);
      const owner = owners.every((other) => other === owners[0]) ? owners[0] : undefined;
      const mark = marks[numbers[0]] ?? "";
      const groups = [...new Set(owners.map((own) => own?.name ?? "the residual"))].join(" and ");
      button.setAttribute("aria-label", `Component ${numbers.join(" and ")}, ${facts}, in ${groups}. ${mark}`.trim());
      button.setAttribute("aria-pressed", owner !== undefined && owner === active);
      button.title = `${evidence}\n${mark}`.trim();
      button.style.setProperty("--group", owner?.ink ?? "");
      button.classList.toggle("grouped", owner !== undefined);
      badge.hidden = !mark;
      glyphs.forEach((glyph, i) => {
        setText(glyph, owners[i]?.glyph ?? "");
        glyph.style.color = owners[i]?.ink ?? "";
      });
    }
  };
}
