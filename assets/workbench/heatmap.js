function drawHeatmap(section, scene, pick) {
  const numbers = range(scene.first, scene.last);
  const [size, strengths] = [numbers.length, unpack(scene.correlations)];
  const canvas = element("canvas", { width: size, height: size, role: "img", "aria-label": "w-correlation matrix" });
  const along = (number) => (number - scene.first + 0.5) / size;
  const ticks = numberTicks(scene.first, scene.last).flatMap((n) => [tick("bottom", along(n), n), tick("left", along(n), n)]);
  section.querySelector(".plot").replaceChildren(canvas, ...ticks);

  const cellAt = (x, y) => [Math.floor(y * size), Math.floor(x * size)];
  const describe = (row, column) => `${numbers[row]} and ${numbers[column]}: ${(strengths[row * size + column] / 255).toFixed(2)}`;
  followPointer(
    section,
    (x, y) => describe(...cellAt(x, y)),
    (event, x, y) => pick(event, [...new Set(cellAt(x, y).map((place) => numbers[place]))]),
  );

  return (ownerOf) => {
    const [context, owners] = [canvas.getContext("2d"), numbers.map(ownerOf)];
    const image = context.createImageData(size, size);
    strengths.forEach((strength, cell) => {
      const owner = owners[Math.floor(cell / size)];
      const ink = owner && owner === owners[cell % size] ? owner.ink : "#77808f";
      const rgb = parseInt(ink.slice(1), 16);
      image.data.set([rgb >> 16, (rgb >> 8) & 255, rgb & 255, strength], 4 * cell);
    });
    context.putImageData(image, 0, 0);
  };
}
