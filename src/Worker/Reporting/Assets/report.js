'use strict';
// The pages read whole without this script. It adds the age of the data, sorting and filtering.
const plain = text => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

const age = document.getElementById('age');
const showAge = () => {
  if (!age || Date.now() < Date.parse(age.dataset.oldFrom)) return;
  const days = Math.floor((Date.now() - Date.parse(age.dataset.lastDay)) / 86400000);
  const label = Object.assign(document.createElement('b'), { textContent: 'Old data:' });
  age.replaceChildren(label, ` The data are ${days} days old: they end on ${age.dataset.lastDay}. What follows describes that time, not today.`);
  age.hidden = false;
};
showAge();
document.addEventListener('visibilitychange', showAge);

for (const holder of document.querySelectorAll('.table')) {
  const body = holder.querySelector('tbody');
  const headers = [...holder.querySelectorAll('th')];
  const collator = new Intl.Collator(undefined, { numeric: true });
  headers.forEach((header, column) => {
    const button = document.createElement('button');
    button.append(...header.childNodes);
    header.append(button);
    header.addEventListener('click', () => {
      const sign = header.getAttribute('aria-sort') === 'ascending' ? -1 : 1;
      const numeric = body.querySelector(`td:nth-child(${column + 1})[data-v]`) !== null;
      const rows = [...body.rows].map(row => ({ row, text: row.cells[column].textContent, value: Number(row.cells[column].dataset.v ?? sign * Number.MAX_VALUE) }));
      rows.sort((a, b) => sign * (numeric ? a.value - b.value : collator.compare(a.text, b.text)));
      headers.forEach(other => other.removeAttribute('aria-sort'));
      header.setAttribute('aria-sort', sign > 0 ? 'ascending' : 'descending');
      body.replaceChildren();
      body.append(...rows.map(entry => entry.row));
    });
  });

  if (body.rows.length > 200) {
    const all = Object.assign(document.createElement('button'), { textContent: `Show all ${body.rows.length.toLocaleString('en')} rows` });
    all.addEventListener('click', () => { holder.classList.add('whole'); all.remove(); });
    holder.append(all);
  }

  holder.querySelector('input')?.addEventListener('input', event => {
    const wanted = plain(event.target.value.trim());
    for (const row of body.rows) row.hidden = ![...row.cells].some(cell => plain(cell.textContent).includes(wanted));
  });
}

document.querySelectorAll('input[type=search]').forEach(input => { input.hidden = false; });
addEventListener('beforeprint', () => document.querySelectorAll('details').forEach(details => { details.open = true; }));
