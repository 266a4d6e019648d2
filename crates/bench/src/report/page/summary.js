// The summary tables, which arrive ready to show.

function showTable(container, { title, headings, word_columns, rows }, className = "") {
  if (rows.length === 0) return;
  const line = (tag, texts) => {
    const cell = (text, column) => element(tag, { className: column < word_columns ? "words" : "" }, text);
    return element("tr", {}, ...texts.map(cell));
  };
  const head = element("thead", {}, line("th", headings));
  const body = element("tbody", {}, ...rows.map((row) => line("td", row)));
  container.append(element("table", { className }, element("caption", {}, title), head, body));
}

byId("settings").textContent = `Limits: ${data.settings}`;
data.warnings.forEach((warning) => byId("warnings").append(element("li", {}, warning)));
const overview = [data.totals, data.certificates, ...data.engines, data.sole_solutions];
overview.forEach((table) => showTable(byId("overview"), table));
showTable(byId("overview"), data.faults, "alarm");
data.families.forEach((table) => showTable(byId("families"), table));
byId("by-family").hidden = data.families.length === 0;
