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
  seen.Open = all(".row[open]").map(row => row.id);
  for (const row of all(".row")) row.open = false;

  document.querySelector("input[name=pass]")?.click();
  seen.NotPassed = shown();
  document.querySelector("input[name=pass]")?.click();
  type("ROUND trips");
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
  seen.Overflow = document.documentElement.scrollWidth - document.documentElement.clientWidth;
  seen.Overflow += all(".row > summary > b").filter(word => word.scrollWidth > word.clientWidth).length;
  seen.Arrows = all(".arrow").filter(arrow => arrow.offsetWidth > 20).length;
  seen.Bars = all(".shares i").filter(bar => bar.offsetWidth > 0).length;
  seen.Unsupported = all("#unsupported a").map(link => link.hash.slice(1));
  seen.Injected = all("img").length;
  seen.Words = document.body.innerText;
  document.body.replaceChildren("SEEN" + btoa(encodeURIComponent(JSON.stringify(seen))) + "SEEN");
});
