// Draws the open shared descriptors, in the colours of the page's current scheme.
/* global uPlot, document, getComputedStyle, matchMedia, ResizeObserver */
{
  const { names, rows } = JSON.parse(document.getElementById("plot-data").textContent);
  const holder = document.getElementById("plot");
  const colour = (name) => () => getComputedStyle(holder).getPropertyValue(name);
  const size = () => ({ width: holder.clientWidth, height: 200 });
  const line = { stroke: colour("--border"), width: 1 };
  const axis = { stroke: colour("--muted"), grid: line, ticks: line };
  const wholeNumbers = [1, 10, 100, 1e3, 1e4, 1e5, 1e6].flatMap((power) => [power, 2 * power, 5 * power]);

  const plot = new uPlot(
    {
      ...size(),
      scales: { x: { time: false }, y: { range: (_, low, high) => [0, Math.max(high, 4) * 1.1] } },
      axes: [
        { ...axis, space: 80, values: (_, ticks) => ticks.map((seconds) => `${seconds} s`) },
        { ...axis, incrs: wholeNumbers },
      ],
      series: [
        { label: "seconds" },
        ...names.map((label, index) => ({
          label,
          stroke: colour(`--series-${index}`),
          width: 2,
          points: { show: false },
          paths: uPlot.paths.stepped({ align: 1 }),
        })),
      ],
    },
    rows,
    holder,
  );
  new ResizeObserver(() => plot.setSize(size())).observe(holder);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => plot.redraw());
}
