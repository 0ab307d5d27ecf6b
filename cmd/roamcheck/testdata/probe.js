// Appended to a report, this uses the page as a reader would, and writes down what it sees.
addEventListener("load", async () => {
  const all = selector => [...document.querySelectorAll(selector)];
  const shown = () => all(".row").filter(row => row.checkVisibility()).map(row => row.id);
  const type = text => {
    const box = document.querySelector("input[type=search]");
    box.value = text;
    box.dispatchEvent(new Event("input", {bubbles: true}));
  };
  const seen = {All: shown(), Text: getComputedStyle(document.body).color, Page: getComputedStyle(document.body).backgroundColor};
  seen.FirstScreen = all("h1, .finding strong").filter(part => part.getBoundingClientRect().bottom < innerHeight).map(part => part.textContent);
  seen.Matrix = all("#matrix tr").map(line => line.innerText);
  seen.Folded = all("details.aside:not([open]) > summary").map(summary => summary.textContent);
  seen.Levels = all("#legend dt i").map(getComputedStyle).map(style => style.color + style.borderStyle);
  seen.Open = all(".row[open]").map(row => row.id);
  for (const row of all(".row")) row.open = false;

  document.querySelector("input[name=pass]")?.click();
  seen.NotPassed = shown();
  document.querySelector("input[name=pass]")?.click();
  type("VALID echo gives");
  seen.Found = shown();

  const linked = seen.All.at(-1), followed = new Promise(done => addEventListener("hashchange", done));
  type("no such words");
  location.hash = linked.replace(/\.ma_test\d$/, "");
  await followed;
  seen.Linked = all(".row[open]").filter(row => row.checkVisibility()).map(row => row.id);

  type("");
  dispatchEvent(new Event("beforeprint"));
  seen.Printed = all(".row[open]").map(row => row.id);
  for (const part of all("details")) part.open = true;
  seen.Decisive = all(".decisive").map(message => message.innerText);
  for (const summary of all(".markdown > summary").slice(0, 1)) {
    summary.parentNode.open = false;
    summary.click();
    const text = summary.nextElementSibling;
    if (text.checkVisibility()) seen.Copied = text.value;
  }
  seen.Overflow = document.documentElement.scrollWidth - document.documentElement.clientWidth;
  seen.Overflow += all(".row > summary > b").filter(word => word.scrollWidth > word.clientWidth).length;
  seen.Arrows = all(".forth, .back").filter(arrow => arrow.offsetWidth > 20).length;
  seen.Bars = all(".shares i").filter(bar => bar.offsetWidth > 0).length;
  seen.Unsupported = all("#unsupported a").map(link => link.hash.slice(1));
  seen.Injected = all("img").length;
  seen.Words = document.body.innerText;
  document.body.replaceChildren("SEEN" + btoa(encodeURIComponent(JSON.stringify(seen))) + "SEEN");
});
