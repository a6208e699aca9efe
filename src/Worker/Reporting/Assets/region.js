'use strict';
// Shows one region alone. Its figures are its row of the table, and the rest is what RegionPanel.cs wrote. Text is only ever set as text.
(() => {
  const dialog = document.getElementById('region');
  const today = Date.parse(dialog.dataset.today);
  const [width, height, left, right, top, bottom] = [420, 250, 46, 390, 10, 228];
  let regions, texts;

  const fill = (node, attributes, children) => {
    Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
    node.append(...children);
    return node;
  };
  const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
  const svg = (tag, attributes, ...children) => fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
  const path = (kind, d) => svg('path', { class: kind, d });
  const label = (kind, x, y, text) => svg('text', { class: kind, x, y }, text);
  const steps = (first, last, step) => Array.from({ length: Math.round((last - first) / step) + 1 }, (_, k) => first + k * step);
  const short = value => value >= 1e6 ? `${+(value / 1e6).toFixed(2)}M` : value >= 1e3 ? `${+(value / 1e3).toFixed(2)}k` : `${+value.toFixed(2)}`;
  const date = day => new Date(today + day * 864e5).toUTCString().slice(5, 11).replace(/^0/, '');

  const roundNumbers = (least, most) => {
    const rough = (most - least) / 6;
    const step = [1, 2, 5, 10].map(times => times * 10 ** Math.floor(Math.log10(rough))).find(size => size >= rough);
    return steps(Math.floor(least / step + 1e-9) * step, Math.ceil(most / step - 1e-9) * step, step);
  };

  const legend = entries => html('p', { class: 'legend' }, ...[...entries].map(([text, stroke]) =>
    html('span', {}, svg('svg', { viewBox: '0 0 30 10', 'aria-hidden': true }, path(`l ${stroke}`, 'M1 5H29')), text)));

  const figure = ([caption, least, most, traces, spells, level, levelName]) => {
    const first = Math.min(...traces.map(([, , start]) => start));
    const last = Math.max(first + 1, ...traces.map(([, , start, step, values]) => start + step * (values.length - 1)));
    const ticks = roundNumbers(least, most);
    const gap = 7 * Math.ceil((last - first) / 28);
    const days = steps(Math.ceil(first / gap) * gap, Math.floor(last / gap) * gap, gap);
    const x = day => +(left + (right - left) * (Math.min(day, last) - first) / (last - first)).toFixed(1);
    const y = value => +(bottom + (top - bottom) * Math.min(50, Math.max(0, (value - ticks[0]) / (ticks.at(-1) - ticks[0])))).toFixed(1);
    const under = [path('grid', ticks.map(tick => `M${left} ${y(tick)}H${right}`).join('') + days.map(day => `M${x(day)} ${bottom}v4`).join(''))];
    const over = [path('rule', `M${x(0)} ${top}V${bottom}`)];
    const entries = new Map(traces.map(([stroke, name]) => [texts[name], texts[stroke]]));

    for (const [from, to, cut, name] of spells) {
      under.push(path('b measures', `M${x(from)} ${bottom}v${-cut * (bottom - top) / 2}H${x(to)}V${bottom}z`));
      if (x(to) - x(from) > 6.5 * texts[name].length) over.push(label('', (x(from) + x(to)) / 2, bottom - 4, texts[name]));
      entries.set(dialog.dataset.spells, 'measures');
    }
    for (const [stroke, , start, step, values, ...bands] of traces) {
      const points = series => series.map((value, k) => value === null ? null : `${x(start + k * step)} ${y(value)}`);
      const known = series => points(series).filter(Boolean);
      under.push(...bands.map(([low, high]) => path(`b ${texts[stroke]}`, `M${[...known(high), ...known(low).reverse()].join(' ') || '0 0'}z`)));
      over.push(path(`l ${texts[stroke]}`, points(values).map((point, k, all) => point ? (all[k - 1] ? ' ' : 'M') + point : '').join('')));
      if (texts[stroke] === 'data') over.push(path('d data', known(values).map(point => `M${point}h0`).join('')));
    }
    if (level !== undefined) {
      over.push(path('level', `M${left} ${y(level)}H${right}`));
      if (texts[levelName]) over.push(label('s halo', left + 4, y(level) + (y(level) < top + 16 ? 14 : -5), texts[levelName]));
    }

    over.push(...ticks.map(tick => label('e', left - 5, y(tick) + 4, short(tick))), ...days.map(day => label('', x(day), bottom + 17, date(day))));
    return html('figure', {}, html('figcaption', {}, texts[caption]),
      svg('svg', { viewBox: `0 0 ${width} ${height}`, role: 'img', 'aria-label': texts[caption] }, ...under, ...over), legend(entries));
  };

  const tiles = row => html('dl', { class: 'tiles' }, ...[...row.cells].slice(1).map(cell => html('div', {},
    html('dt', {}, row.closest('table').rows[0].cells[cell.cellIndex].textContent),
    html('dd', {}, html('b', {}, cell.firstChild?.textContent ?? ''), cell.querySelector('small')?.textContent ?? ''))));

  const schedule = weeks => weeks.length === 0 ? [] : [html('h3', {}, 'The plan, by the first day of each week'),
    html('ol', { class: 'weeks' }, ...weeks.map(([day, name, grade]) => html('li', {}, texts[day], html('span', { class: `step${grade}` }, texts[name]))))];

  const notes = warnings => warnings.length === 0 ? [] : [html('h3', {}, 'Warnings that concern it'),
    ...warnings.map(([demand, text]) => html('p', { class: 'notice' }, html('b', {}, `${texts[demand]}: `), texts[text]))];

  const show = hash => {
    const link = /^#r\d+$/.test(hash) && document.getElementById(hash.slice(1));
    if (!link) return false;
    if (!regions) [regions, texts] = JSON.parse(document.getElementById('region-data').textContent);
    const [plots, weeks, warnings] = regions[hash.slice(2)];
    dialog.querySelector('h2').textContent = link.textContent;
    dialog.lastElementChild.replaceChildren(tiles(link.closest('tr')), ...notes(warnings), ...schedule(weeks), html('div', { class: 'pair' }, ...plots.map(figure)));
    if (!dialog.open) dialog.showModal();
    dialog.scrollTop = 0;
    history.replaceState(null, '', hash);
    return true;
  };

  document.addEventListener('click', event => {
    if (event.target === dialog && !inside(event)) dialog.close();
    else if (show(event.target.closest('a')?.getAttribute('href'))) event.preventDefault();
  });
  const inside = ({ clientX, clientY }) => {
    const box = dialog.getBoundingClientRect();
    return clientX >= box.left && clientX <= box.right && clientY >= box.top && clientY <= box.bottom;
  };
  dialog.addEventListener('close', () => dialog.open || history.replaceState(null, '', location.pathname + location.search));
  addEventListener('hashchange', () => show(location.hash));
  show(location.hash);
})();
