// Draws one location's forecast when it is opened, since thousands of ready-made charts would make the page slow.
function drawFan(row, period, step) {
  const DAY = 864e5, BLUE = '#0072B2', LEFT = 56, RIGHT = 496, TOP = 50, BOTTOM = 270;
  const add = (parent, tag, attributes, text) => {
    const node = parent.appendChild(document.createElementNS('http://www.w3.org/2000/svg', tag));
    Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
    node.textContent = text ?? '';
    return node;
  };
  const figure = document.createElement('figure');
  const svg = add(figure, 'svg', { viewBox: '0 0 520 326', role: 'img', 'aria-label': row.name, 'font-family': 'system-ui, sans-serif', 'font-size': 14, fill: '#222' });
  add(svg, 'rect', { width: '100%', height: '100%', fill: 'white' });
  add(svg, 'text', { x: 4, y: 18, 'font-size': 16, 'font-weight': 600 }, row.name);
  add(svg, 'text', { x: 4, y: 39 }, `New cases a ${period}`);

  const past = row.recent.map((value, i) => [Date.parse(row.recentEnd) + (i + 1 - row.recent.length) * step * DAY, value]).filter(point => point[1] !== null);
  const times = row.fan.map((_, i) => Date.parse(row.fanStart) + i * step * DAY);
  const first = (past[0]?.[0] ?? times[0]) - DAY, last = times.at(-1) + DAY;
  const marks = Math.max(1, ...past.map(point => point[1]), ...row.happened, ...row.fan.map(levels => levels[2]));
  const highest = 1.05 * Math.max(marks, Math.min(3 * marks, Math.max(...row.fan.map(levels => levels[4]))));
  const x = time => LEFT + (RIGHT - LEFT) * (time - first) / (last - first);
  const y = value => BOTTOM - (BOTTOM - TOP) * Math.min(value / highest, 1);

  const power = 10 ** Math.floor(Math.log10(highest / 6));
  const tick = Math.max(1, power * [1, 2, 5, 10].find(round => round * power >= highest / 6));
  const top = tick * Math.floor(highest / tick), [unit, suffix] = top >= 1e6 ? [1e6, 'M'] : top >= 1e4 ? [1e3, 'k'] : [1, ''];
  for (let value = 0; value <= highest; value += tick) {
    add(svg, 'path', { d: `M${LEFT} ${y(value)}H${RIGHT}`, stroke: value ? '#e6e6e6' : '#8a8a8a' });
    add(svg, 'text', { x: LEFT - 8, y: y(value) + 5, 'text-anchor': 'end' }, value ? (value / unit).toLocaleString('en') + suffix : '0');
  }
  const gap = 7 * DAY * Math.ceil((last - first) / (28 * DAY));
  for (let time = times[0] - gap * Math.floor((times[0] - first) / gap), year = 'numeric'; time <= last; time += gap, year = undefined) {
    add(svg, 'path', { d: `M${x(time)} ${TOP}V${BOTTOM}`, stroke: '#e6e6e6' });
    add(svg, 'text', { x: Math.min(x(time), RIGHT - 6), y: BOTTOM + 21, 'text-anchor': 'middle' }, new Date(time).toLocaleDateString('en-GB', { day: 'numeric', month: 'short', year, timeZone: 'UTC' }));
  }

  const line = level => row.fan.flatMap((levels, i) => (times.length > 1 ? [0] : [-3, 3]).map(shift => `${x(times[i]) + shift},${y(levels[level])}`));
  add(svg, 'polygon', { points: [...line(0), ...line(4).reverse()].join(' '), fill: BLUE, opacity: 0.16 });
  add(svg, 'polygon', { points: [...line(1), ...line(3).reverse()].join(' '), fill: BLUE, opacity: 0.32 });
  add(svg, 'polyline', { points: line(2).join(' '), fill: 'none', stroke: BLUE, 'stroke-width': 2 });
  const ring = { r: 3, fill: 'none', stroke: '#D55E00' };
  past.forEach(([time, value]) => add(svg, 'circle', { cx: x(time), cy: y(value), r: 2.3 }));
  row.happened.forEach((value, i) => value === null || add(svg, 'circle', { cx: x(times[i]), cy: y(value), ...ring }));

  add(svg, 'rect', { x: 4, y: 305, width: 18, height: 12, fill: BLUE, opacity: 0.16 });
  add(svg, 'rect', { x: 72, y: 305, width: 18, height: 12, fill: BLUE, opacity: 0.32 });
  add(svg, 'path', { d: 'M140 311h18', stroke: BLUE, 'stroke-width': 2 });
  add(svg, 'circle', { cx: 238, cy: 311, r: 3 });
  const labels = [[27, '95 %'], [95, '50 %'], [163, 'Median'], [249, 'Reported']];
  if (row.happened.length) {
    add(svg, 'circle', { cx: 336, cy: 311, ...ring });
    labels.push([347, 'What happened']);
  }
  labels.forEach(([at, text]) => add(svg, 'text', { x: at, y: 316 }, text));
  addSaveButtons(figure);
  return figure;
}
