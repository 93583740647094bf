// The table of locations. Only a page of rows is in the document at a time, so it stays quick however many there are.
(() => {
  const PAGE = 100, PRINTED = 64, SMALL_CHARTS = 12;
  const { latest, next, rows } = JSON.parse(document.getElementById('location-data').textContent);
  const make = (tag, properties, ...children) => { const node = Object.assign(document.createElement(tag), properties); node.append(...children); return node; };
  const cases = value => Math.round(value).toLocaleString('en');
  const fold = text => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
  // A cell comes as a number to sort by, its text and any small print.
  const figures = (title, field, kind, look = () => '') => ({
    title, kind, key: row => row[field]?.[0],
    show: row => make('span', { className: look(row) }, row[field][1], ...row[field][2] ? [' ', make('small', {}, row[field][2])] : []),
  });
    // The totals that were opened, widest first. The table shows the last and its parts.
  let trail = [];
  const go = steps => { trail = steps; search.value = ''; shown = PAGE; render(); };
  const linkToParts = (row, key, names) => make('button', { className: 'parts', onclick: event => {
    event.stopPropagation();
    go([...trail.filter(step => step.name !== row.name), { name: row.name, key, names: new Set([row.name, ...names]) }]);
  } }, `by ${key}`);
  const columns = [
    { title: 'Location', key: row => fold(row.name), ascending: true, kind: 'name', show: row => make('span', {}, make('button', {}, row.name), ...(row.parts ?? []).flatMap(parts => [' ', linkToParts(row, ...parts)])) },
    figures(latest, 'latest', 'number'),
    figures(`${next} (95 %)`, 'next', 'number'),
    figures('Chance of a rise', 'rise', 'number'),
    figures('Past trend', 'trend', 'number wide', row => ['down', '', 'up'][row.heading + 1]),
    ...rows.some(row => row.r) ? [figures('R', 'r', 'number wide')] : [],
    ...rows.some(row => row.level) ? [figures('Intensity', 'level', 'wide')] : [],
    { title: 'Flags', key: row => row.notes.length || null, kind: 'flags', show: row => [...new Set(row.notes.map(flag => flag.split(':')[0]))].join(', ') },
  ];
  rows.forEach(row => row.notes = [row.chain, ...row.flags].filter(Boolean));
  rows.forEach(row => row.words = fold([row.name, row.chain ?? '', ...row.flags.map(flag => flag.split(':')[0])].join(' ')));
  let sortedBy = columns[1], direction = -1, shown = PAGE;

  const toggle = (line, row) => {
    const open = line.nextElementSibling?.className === 'detail';
    line.querySelector('button').ariaExpanded = !open;
    if (open) return line.nextElementSibling.remove();
    const notes = row.notes.map(text => make('p', { className: 'warning' }, text));
    const texts = (row.texts ?? []).map(text => make('p', {}, text));
    const charts = make('div', { className: 'charts' }, ...(row.charts ?? []).map(drawChart));
    line.after(make('tr', { className: 'detail' }, make('td', { colSpan: columns.length }, ...texts.slice(0, 1), ...notes, charts, ...texts.slice(1))));
  };
  const lineOf = row => {
    const line = make('tr', { onclick: () => toggle(line, row) }, ...columns.map(column => make('td', { className: column.kind }, column.key(row) == null ? '' : column.show(row))));
    return line;
  };
  const render = () => {
    const wanted = fold(search.value.trim());
    const found = rows.filter(row => row.words.includes(wanted) && (trail.at(-1)?.names.has(row.name) ?? true)).map(row => [sortedBy.key(row), row])
      .sort(([a], [b]) => (a == null) - (b == null) || direction * ((a > b) - (a < b)));
    const lines = found.slice(0, shown).map(([, row]) => [lineOf(row), row]);
    body.replaceChildren(...lines.map(([line]) => line));
    grid.replaceChildren(...lines.filter(([, row]) => row.charts).slice(0, SMALL_CHARTS).map(([line, row]) =>
      make('button', { onclick: () => { toggle(line, row); line.scrollIntoView(); } }, row.name, drawSmall(row.charts[0]))));
    lines.forEach(([line], i) => line.classList.toggle('unprinted', i >= PRINTED));
    printed.textContent = found.length > PRINTED ? `The first ${PRINTED} of ${cases(found.length)}. status.csv has them all.` : '';
    count.textContent = `${cases(Math.min(shown, found.length))} of ${cases(found.length)} shown. Click a row for its charts.`;
        const crumbs = ['Every location', ...trail.map(step => `${step.name} by ${step.key}`)];
    path.replaceChildren(...trail.length ? crumbs.flatMap((text, depth) => depth < trail.length ? [make('button', { className: 'parts', onclick: () => go(trail.slice(0, depth)) }, text), ' › '] : [text]) : []);
    more.hidden = found.length <= shown;
    headers.forEach((header, i) => header.ariaSort = columns[i] !== sortedBy ? null : direction > 0 ? 'ascending' : 'descending');
  };
  const sortBy = column => { direction = column === sortedBy ? -direction : column.ascending ? 1 : -1; sortedBy = column; render(); };

  const search = make('input', { type: 'search', placeholder: 'Search names and flags', ariaLabel: 'Search', oninput: () => { shown = PAGE; render(); } });
  const headers = columns.map(column => make('th', { className: column.kind, onclick: () => sortBy(column) }, make('button', {}, column.title)));
  const grid = make('div', { className: 'grid' }), path = make('nav', { ariaLabel: 'Totals opened' });
  const body = make('tbody'), count = make('span', { role: 'status' }), printed = make('p', { className: 'note printed' });
  const more = make('button', { className: 'more', onclick: () => { shown += 5 * PAGE; render(); } }, 'Show more');
  document.getElementById('locations').replaceChildren(
    make('div', { className: 'search' }, search, count, path), make('div', { className: 'beside' }, grid, make('div', { className: 'scroll' }, make('table', {}, make('thead', {}, make('tr', {}, ...headers)), body))), more, printed);
  render();
})();
