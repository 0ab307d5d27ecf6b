const form = document.getElementById("filter");
const rows = [...document.querySelectorAll(".row")].map(node => ({
  node,
  text: (node.querySelector("summary").textContent + " " + node.querySelector("dl").textContent).toLowerCase(),
}));

function filter() {
  const words = form.elements.text.value.toLowerCase().split(/\s+/);
  let shown = 0;
  for (const {node, text} of rows) {
    node.hidden = !form.elements[node.dataset.verdict].checked || !words.every(word => text.includes(word));
    shown += !node.hidden;
  }
  form.querySelector("output").value = shown + " of " + rows.length;
}

function openLinked() {
  // An ID alone leads to the first of its variants, which is a failure if there is one.
  const id = location.hash.slice(1);
  const node = document.getElementById(id) ?? rows.find(row => row.node.id.startsWith(id + "."))?.node;
  if (node) {
    node.hidden = false;
    node.open = true;
    node.scrollIntoView();
  }
}

form.hidden = false;
form.addEventListener("input", filter);
form.addEventListener("submit", event => event.preventDefault());
addEventListener("hashchange", openLinked);
// On paper nothing can be clicked open.
addEventListener("beforeprint", () => {
  for (const node of document.querySelectorAll(".tally, [data-verdict=fail], [data-verdict=error]")) node.open = true;
});
const failures = document.querySelectorAll("[data-verdict=fail]");
if (failures.length <= 3) for (const node of failures) node.open = true;
filter();
openLinked();
