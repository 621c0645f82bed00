import { count, duration } from './format.mjs';

const COLOURS = ['#005cbb', '#d55e00', '#e69f00', '#cc79a7', '#009e73', '#777777', '#56b4e9'];
const [LEFT, RIGHT, TOP, BOTTOM] = [70, 540, 50, 330];

/** An SVG of median time by number of rows, with both axes logarithmic. */
export function chart(title, series) {
  const x = (size) => (LEFT + ((Math.log10(size) - 2) / 4) * (RIGHT - LEFT)).toFixed(1);
  const y = (ms) => (BOTTOM - ((Math.log10(ms) + 3) / 6) * (BOTTOM - TOP)).toFixed(1);
  const text = (left, top, content, attributes = '') =>
    `<text x="${left}" y="${top}" ${attributes}>${content}</text>`;

  return [
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 770 380" font-family="sans-serif" font-size="13">',
    `<title>${title}</title>`,
    '<rect width="770" height="380" fill="white"/>',
    text(LEFT, 28, title, 'font-size="16" font-weight="bold"'),
    ...[0.001, 0.01, 0.1, 1, 10, 100, 1000].flatMap((ms) => [
      `<path d="M${LEFT} ${y(ms)}H${RIGHT}" stroke="#ddd"/>`,
      text(LEFT - 8, y(ms), duration(ms), 'text-anchor="end" dy="4"'),
    ]),
    ...[1e2, 1e3, 1e4, 1e5, 1e6].map((size) =>
      text(x(size), BOTTOM + 20, count(size), 'text-anchor="middle"'),
    ),
    text((LEFT + RIGHT) / 2, BOTTOM + 40, 'rows', 'text-anchor="middle"'),
    ...series.flatMap(({ name, points }, at) => {
      const stroke = `fill="none" stroke="${COLOURS[at]}" stroke-width="${at ? 2 : 4}"`;
      const line = points.map(({ size, median }) => `${x(size)},${y(median)}`).join(' ');
      return [
        `<polyline points="${line}" ${stroke}/>`,
        `<path d="M${RIGHT + 25} ${TOP + at * 24}h20" ${stroke}/>`,
        text(RIGHT + 52, TOP + at * 24, name, 'dy="4"'),
      ];
    }),
    '</svg>\n',
  ].join('\n');
}
