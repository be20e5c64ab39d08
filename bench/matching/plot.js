// Draws the growth benchmark as an SVG: a panel for each family, with time on a logarithmic axis.
import { FAMILIES } from "./families.js";

const STYLES = {
  simplify: { colour: "#000000" },
  subtrigger: { colour: "#e69f00" },
  flat: { colour: "#d55e00", dashes: "2 4" },
  "code-tree": { colour: "#009e73" },
  relational: { colour: "#0072b2" },
  auto: { colour: "#cc79a7", dashes: "6 4" },
};
const PANEL = { width: 190, height: 220, left: 62, top: 76, gap: 36 };
const DECADES = ["10 µs", "100 µs", "1 ms", "10 ms", "100 ms", "1 s", "10 s"];
const LEAST_EXPONENT = -2;

const text = (x, y, content, more = "") => `<text x="${x}" y="${y}" ${more}>${content}</text>`;
const stroke = ({ colour, dashes = "none" }) =>
  `fill="none" stroke="${colour}" stroke-width="2" stroke-dasharray="${dashes}"`;
const heightOf = (ms) => {
  const share = (Math.log10(ms) - LEAST_EXPONENT) / (DECADES.length - 1);
  return Math.round(PANEL.height * (1 - Math.max(0, share)));
};

function panel(family, series, place) {
  const { pattern, sizes } = FAMILIES[family];
  const scale = sizes.at(-1) > 100 * sizes[0] ? Math.log : Number;
  const across = (size) =>
    Math.round((PANEL.width * (scale(size) - scale(sizes[0]))) / (scale(sizes.at(-1)) - scale(sizes[0])));
  const centred = 'text-anchor="middle"';
  return [
    `<g transform="translate(${PANEL.left + place * (PANEL.width + PANEL.gap)} ${PANEL.top})">`,
    text(PANEL.width / 2, -26, family, `${centred} font-weight="bold"`),
    text(PANEL.width / 2, -10, pattern, centred),
    ...DECADES.flatMap((label, i) => {
      const y = heightOf(10 ** (i + LEAST_EXPONENT));
      const line = `<path d="M0 ${y}h${PANEL.width}" stroke="#ddd"/>`;
      return place === 0 ? [line, text(-10, y + 4, label, 'text-anchor="end"')] : [line];
    }),
    ...sizes.map((size) =>
      text(across(size), PANEL.height + 18, size < 1000 ? size : `${size / 1000}k`, centred),
    ),
    text(PANEL.width / 2, PANEL.height + 36, "n", `${centred} font-style="italic"`),
    ...Object.entries(series).map(([name, points]) => {
      const path = points.map(({ size, ms }) => `${across(size)},${heightOf(ms)}`).join(" ");
      return `<polyline points="${path}" ${stroke(STYLES[name])}/>`;
    }),
    "</g>",
  ];
}

/** `results[family][matcher]` lists `{size, ms}`. */
export function plot(results) {
  const families = Object.entries(results);
  const width = PANEL.left + families.length * (PANEL.width + PANEL.gap) - PANEL.gap / 3;
  const height = PANEL.top + PANEL.height + 48;
  const legend = Object.keys(families[0][1]).flatMap((name, i) => {
    const x = PANEL.left + 120 * i;
    return [`<path d="M${x} 18h26" ${stroke(STYLES[name])}/>`, text(x + 32, 22, name)];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="12">`,
    "<title>CPU time of each matcher as the problem grows</title>",
    `<rect width="${width}" height="${height}" fill="white"/>`,
    ...legend,
    ...families.flatMap(([family, series], place) => panel(family, series, place)),
    "</svg>\n",
  ].join("\n");
}
