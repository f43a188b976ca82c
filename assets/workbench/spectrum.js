function drawSpectrum(section, scene, pick) {
  const values = scene.values.slice(0, scene.last);
  const logs = values.filter((value) => value > 0).map(Math.log10);
  const [low, high] = logs.length ? [Math.min(...logs) - 0.12, Math.max(...logs) + 0.12] : [0, 1];
  const across = (number) => (number - 0.5) / values.length;
  const down = (value) => (value > 0 ? (high - Math.log10(value)) / (high - low) : 1);

  let total = 0;
  const cumulative = values.map((_, i) => Math.min((total += scene.shares[i]), 1));
  const floor = Math.min(Math.floor(100 * cumulative[0]) / 100, 0.99);
  const curve = (heights, kind) =>
    element("polyline", { class: kind, points: heights.map((height, i) => `${across(i + 1)},${height}`).join(" ") });

  const points = values.map((value, i) =>
    element("span", { class: "point", "data-component": i + 1, style: `left:${100 * across(i + 1)}%;top:${100 * down(value)}%` }),
  );
  section.querySelector(".plot").replaceChildren(
    element(
      "svg",
      { viewBox: "0 0 1 1", preserveAspectRatio: "none" },
      curve(cumulative.map((share) => (1 - share) / (1 - floor)), "cumulative"),
      curve(values.map(down), "joined"),
    ),
    ...numberTicks(1, values.length).map((number) => tick("bottom", across(number), number)),
    ...logTicks(low, high).map(([value, text]) => tick("left", down(value), text)),
    tick("right", 0, "100%"),
    tick("right", 1, `${Math.round(100 * floor)}%`),
    ...points,
  );

  const numberAt = (x) => Math.floor(x * values.length) + 1;
  const describe = (n) => `${n}: σ = ${values[n - 1].toPrecision(4)}, ${percent(scene.shares[n - 1])}; 1-${n}: ${percent(cumulative[n - 1])}`;
  followPointer(section, (x) => describe(numberAt(x)), (event, x) => pick(event, [numberAt(x)]));

  return (ownerOf) =>
    points.forEach((point, i) => {
      setText(point, ownerOf(i + 1)?.glyph ?? "○");
      point.style.color = ownerOf(i + 1)?.ink ?? "";
    });
}

function logTicks(low, high) {
  const factors = high - low < 0.7 ? [1, 1.5, 2, 3, 4, 5, 7] : high - low < 2 ? [1, 2, 5] : [1];
  const powers = range(Math.floor(low), Math.ceil(high)).filter((power) => power % Math.ceil((high - low) / 7) === 0);
  return powers
    .flatMap((power) => factors.map((factor) => [Number(`${factor}e${power}`), power, factor]))
    .filter(([value]) => Math.log10(value) >= low && Math.log10(value) <= high)
    .map(([value, power, factor]) => [value, power > -3 && power < 4 ? value : `${factor}e${power}`]);
}
