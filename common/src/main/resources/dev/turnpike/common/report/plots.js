// The pictures, drawn with Chart.js.

const COLOURS = ["#1d5fb8", "#d1600a", "#15875a", "#b8327d", "#6b4fc2", "#8a6d00", "#0c8599", "#c22f2f", "#5c6470", "#74a112", "#2b2f77", "#e08fb0"];
const VIRIDIS = [[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98], [253, 231, 37]];
const colour = (k) => COLOURS[k % COLOURS.length];

Object.assign(Chart.defaults, { animation: false, color: "#59626e", borderColor: "#e9ecf0", maintainAspectRatio: false });
Chart.defaults.font.family = "system-ui, sans-serif";

/** A line through the points. Only one with a label enters the legend. */
function line(xs, ys, hue, style = {}) {
  const data = xs.map((x, i) => ({ x, y: ys[i] }));
  return { data, showLine: true, borderColor: hue, backgroundColor: hue, borderWidth: 2, pointRadius: 0, pointHitRadius: 8, ...style };
}

const dots = (xs, ys, hue, style = {}) => line(xs, ys, `${hue}99`, { showLine: false, pointRadius: 2, borderWidth: 0, ...style });

/** A dashed line at each date, with its label above the curves. */
function marks(events) {
  const ROW = 14;
  const beforeInit = (chart) => (chart.options.layout.padding = { top: ROW * events.length });
  const afterDatasetsDraw = ({ ctx, chartArea, scales }) =>
    events.forEach(([name, date], k) => {
      const x = scales.x.getPixelForValue(date);
      const flipped = x > (chartArea.left + chartArea.right) / 2;
      ctx.save();
      Object.assign(ctx, { strokeStyle: "#c22f2f", fillStyle: "#c22f2f", textAlign: flipped ? "right" : "left", textBaseline: "top" });
      ctx.setLineDash([4, 4]);
      ctx.stroke(new Path2D(`M${x} ${ROW * k}V${chartArea.bottom}`));
      ctx.fillText(`${name} ${figure(date)}`, x + (flipped ? -5 : 5), ROW * k + 1);
      ctx.restore();
    });
  return { id: "marks", beforeInit, afterDatasetsDraw };
}

function axis(title, options = {}) {
  const logarithmic = options.type === "logarithmic";
  const isDecade = (value) => Math.abs(Math.log10(value) - Math.round(Math.log10(value))) < 1e-9;
  const tickLabel = (value) => (Math.abs(value) >= 1e4 && Math.abs(value) < 1e12 && Number.isInteger(value) ? count(value) : figure(value, logarithmic ? 2 : 10));
  return {
    title: { display: Boolean(title), text: title },
    ticks: { maxTicksLimit: 7, maxRotation: 0, includeBounds: false, callback: tickLabel },
    afterBuildTicks: (scale) => {
      const decades = logarithmic ? scale.ticks.filter((tick) => isDecade(tick.value)) : [];
      if (decades.length > 1) scale.ticks = decades;
    },
    ...options,
  };
}

/** A card with a chart, which it holds as its property `chart`. */
function plot(title, remark, datasets, { x, y = axis(""), plugins = [], footer }) {
  const canvas = el("canvas", { role: "img", ariaLabel: `${title}. ${remark}` });
  const card = el("figure", { className: "card" }, el("figcaption", {}, el("b", {}, title), " ", remark), el("div", { className: "canvas" }, canvas), footer);
  const legend = { display: datasets.some((each) => each.label), position: "bottom", labels: { boxWidth: 14, boxHeight: 3, filter: (item) => item.text } };
  card.classList.toggle("keyed", legend.display);
  const label = ({ dataset, parsed }) => `${dataset.label ?? title}: ${figure(parsed.y, 9)} at ${figure(parsed.x)}`;
  const options = { scales: { x, y }, plugins: { legend, tooltip: { callbacks: { label } } } };
  card.chart = new Chart(canvas, { type: "scatter", data: { datasets }, options, plugins });
  return card;
}

const gallery = (cards, className = "gallery") => cards.length > 0 && el("div", { className }, cards);

function shade(share) {
  const place = Math.max(0, Math.min(1, share)) * (VIRIDIS.length - 1);
  const low = Math.min(Math.floor(place), VIRIDIS.length - 2);
  return VIRIDIS[low].map((channel, i) => channel + (place - low) * (VIRIDIS[low + 1][i] - channel));
}

/** Values on a plane, with the second axis changing fastest, under a path. */
function map(title, remark, [[xName, xs], [yName, ys]], values, path) {
  const known = values.filter(Number.isFinite).sort((a, b) => a - b);
  const [low, high] = [known[0], known.at(-1)];
  // A constant rule differs from node to node by rounding, which must not look like a pattern.
  const range = Math.max(high - low, 1e-3 * Math.abs(high)) || 1;
  const image = el("canvas", { width: xs.length, height: ys.length });
  const pixels = new ImageData(xs.length, ys.length);
  values.forEach((value, node) => {
    const at = (ys.length - 1 - (node % ys.length)) * xs.length + Math.floor(node / ys.length);
    pixels.data.set(Number.isFinite(value) ? [...shade((value - low) / range), 255] : [222, 226, 231, 255], 4 * at);
  });
  image.getContext("2d").putImageData(pixels, 0, 0);
  const beforeDatasetsDraw = ({ ctx, chartArea: area }) => {
    ctx.imageSmoothingEnabled = false;
    ctx.drawImage(image, 0.5, 0.5, xs.length - 1, ys.length - 1, area.left, area.top, area.width, area.height);
  };
  const span = (name, ends) => axis(name, { min: ends[0], max: ends.at(-1) });
  const scale = el("div", { className: "scale" }, figure(low, 3), el("i"), figure(high, 3));
  const start = { pointRadius: path[xName].map((_, i) => (i === 0 ? 4 : 0)) };
  return plot(title, remark, [line(path[xName], path[yName], "#ffffff", start)], { x: span(xName, xs), y: span(yName, ys), plugins: [{ id: "map", beforeDatasetsDraw }], footer: scale });
}
