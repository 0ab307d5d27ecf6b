// The page can be read and filtered by verdict without this script. It adds the search, the count, and copying.
const form = document.getElementById("filter");
const rows = [...document.querySelectorAll(".row")].map(node => ({
  node,
  text: [node.parentNode.firstChild, node.querySelector("summary"), node.querySelector("dl")].map(part => part.textContent).join(" ").toLowerCase(),
}));

function filter() {
  const words = form.elements.text.value.toLowerCase().split(/\s+/);
  let shown = 0;
  for (const {node, text} of rows) {
    node.hidden = !form.elements[node.dataset.verdict].checked || !words.every(word => text.includes(word));
    shown += !node.hidden;
  }
  for (const section of document.querySelectorAll("section")) section.hidden = !section.querySelector(".row:not([hidden])");
  form.querySelector("output").value = shown + " of " + rows.length;
}

function openLinked() {
  // An ID alone leads to one of its variants, which is a failure if there is one.
  const id = location.hash.slice(1);
  const variants = rows.map(row => row.node).filter(node => node.id.startsWith(id + "."));
  const node = document.getElementById(id) ?? variants.find(node => node.dataset.verdict === "fail") ?? variants[0];
  for (let part = node; part; part = part.parentElement) {
    part.hidden = false;
    if (part instanceof HTMLDetailsElement) part.open = true;
  }
  node?.scrollIntoView();
}

function copy(summary) {
  const text = summary.nextElementSibling;
  summary.parentNode.open = true;
  text.select();
  const done = () => summary.textContent = "Copied as Markdown";
  navigator.clipboard?.writeText(text.value).then(done, () => document.execCommand("copy") && done());
}

form.elements.text.hidden = false;
form.addEventListener("input", filter);
form.addEventListener("submit", event => event.preventDefault());
addEventListener("hashchange", openLinked);
for (const summary of document.querySelectorAll(".markdown > summary")) {
  summary.addEventListener("click", event => {
    if (summary.parentNode.open) return;
    event.preventDefault();
    copy(summary);
  });
}
// On paper nothing can be clicked open.
addEventListener("beforeprint", () => {
  for (const node of document.querySelectorAll(".fold, .finding, [data-verdict=fail], [data-verdict=error]")) node.open = true;
});
const failures = document.querySelectorAll("[data-verdict=fail]");
if (failures.length <= 3) for (const node of failures) node.open = true;
filter();
openLinked();
