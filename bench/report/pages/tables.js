// Sorts a table by the heading that is pressed, and filters the rows of a long one.
"use strict";
const LEAST_FILTERED_ROWS = 8;
const UNITS = {ns: 1e-9, "µs": 1e-6, "μs": 1e-6, us: 1e-6, ms: 1e-3, s: 1, min: 60, h: 3600};
const words = new Intl.Collator("en", {numeric: true});

// The number that a cell starts with, in seconds if it is a time; else NaN.
function numberIn(text) {
    const found = /^([-+]?\d+(?:\.\d+)?(?:e[-+]?\d+)?)(?: (ns|[µμum]?s|min|h)\b)?/.exec(text.replace("−", "-"));
    return found ? Number(found[1]) * (UNITS[found[2]] ?? 1) : NaN;
}

// Words such as "timeout" come after the numbers in both directions.
function compare(a, b, sign) {
    const x = numberIn(a), y = numberIn(b);
    return isNaN(x) - isNaN(y) || sign * (x - y || words.compare(a, b));
}

function allowSorting(heading, rows) {
    for (const cell of heading.cells) {
        const button = document.createElement("button");
        button.append(...cell.childNodes);
        cell.append(button);
        // The third press restores the report's own order.
        button.addEventListener("click", () => {
            const order = {null: "ascending", ascending: "descending"}[cell.getAttribute("aria-sort")];
            const text = row => row.cells[cell.cellIndex].textContent;
            const sign = order === "ascending" ? 1 : -1;
            for (const other of heading.cells) other.removeAttribute("aria-sort");
            if (order) cell.setAttribute("aria-sort", order);
            heading.after(...(order ? [...rows].sort((a, b) => compare(text(a), text(b), sign)) : rows));
        });
    }
}

function allowFiltering(table, rows) {
    const input = Object.assign(document.createElement("input"), {type: "search", placeholder: "Filter rows"});
    const count = document.createElement("output");
    const texts = rows.map(row => [...row.cells].map(cell => cell.textContent).join(" ").toLowerCase());
    input.setAttribute("aria-label", "Filter rows");
    input.addEventListener("input", () => {
        const wanted = input.value.toLowerCase().split(/\s+/);
        rows.forEach((row, i) => row.hidden = !wanted.every(word => texts[i].includes(word)));
        const shown = rows.filter(row => !row.hidden).length;
        count.value = shown < rows.length ? `${shown} of ${rows.length} rows` : "";
    });
    const bar = Object.assign(document.createElement("div"), {className: "filter"});
    bar.append(input, count);
    table.parentNode.before(bar);
}

for (const table of document.querySelectorAll("table")) {
    const [heading, ...rows] = table.rows;
    if (rows.length > 1) allowSorting(heading, rows);
    if (rows.length >= LEAST_FILTERED_ROWS) allowFiltering(table, rows);
}
