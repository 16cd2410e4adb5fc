"use strict";
// Shows one property at a time, and steps through its run. It moves marks and copies text, and never writes markup.

const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const source = document.getElementById("source");
const lines = [...source.children];

function unmark(name, within) {
  for (const element of all("." + name, within)) element.classList.remove(name);
}

// Scrolls the box alone, and only if the element is not in sight.
function reveal(element, box) {
  const margin = 40;
  const inner = element.getBoundingClientRect(), outer = box.getBoundingClientRect();
  if (inner.top >= outer.top + margin && inner.bottom <= outer.bottom - margin) return;
  box.scrollTop += inner.top - outer.top - Math.max(margin, (outer.height - inner.height) / 2);
}

class Stepper {
  constructor(article) {
    this.article = article;
    this.box = article.querySelector(".run");
    this.rows = all(".row", article).map(element => ({
      element,
      line: lines[element.dataset.line - 1],
      branch: element.closest(".branch"),
      changes: all("data.value", element).map(data => [data.dataset.name, data.value]),
    }));
    this.position = 0;
    this.box.onclick = event => this.showRow(event.target.closest(".row"));
    article.querySelector(".back").onclick = () => this.move(-1);
    article.querySelector(".next").onclick = () => this.move(1);
    for (const link of all(".tree a", article)) {
      link.onclick = event => {
        event.preventDefault();
        this.showRow(document.getElementById(link.hash.slice(1)));
      };
    }
  }

  showRow(element) {
    if (element) this.show(this.rows.findIndex(row => row.element === element));
  }

  // Passes over the branches that are closed.
  move(steps) {
    const direction = Math.sign(steps);
    let target = this.position;
    for (let next = target + direction, left = Math.abs(steps); this.rows[next] && left > 0; next += direction) {
      if (this.rows[next].branch?.closest(".branch:not([open])")) continue;
      target = next;
      --left;
    }
    this.show(target);
  }

  show(position) {
    this.position = position;
    const row = this.rows[position];
    for (let branch = row.branch; branch; branch = branch.parentNode.closest(".branch")) branch.open = true;
    unmark("current", this.article);
    unmark("current", source);
    row.element.classList.add("current");
    for (const link of all(`.tree a[href="#${row.element.id}"]`, this.article)) link.parentNode.classList.add("current");
    row.line?.classList.add("current");
    this.showState(row);
    this.article.querySelector("output").textContent = `${position + 1} of ${this.rows.length}`;
    reveal(row.element, this.box);
    if (row.line) reveal(row.line, source);
  }

  // What happened in another branch is no part of this row's past.
  showState(row) {
    const before = new Map();
    for (const earlier of this.rows.slice(0, this.position)) {
      if (earlier.branch && !earlier.branch.contains(row.element)) continue;
      for (const [name, value] of earlier.changes) before.set(name, value);
    }
    const changed = new Map(row.changes);
    const state = document.createDocumentFragment();
    for (const [name, value] of new Map([...before, ...changed])) {
      const item = state.appendChild(document.createElement("span"));
      item.textContent = `${name} = ${value}`;
      if (!changed.has(name)) continue;
      item.className = "changed";
      if (before.has(name)) item.appendChild(document.createElement("del")).textContent = before.get(name);
    }
    this.article.querySelector(".state").replaceChildren(state);
  }
}

const articles = all("article");
const tabs = all("#overview a");
const steppers = new Map();
let stepper = null;

function showProperty(number) {
  const article = articles[number];
  articles.forEach(each => { each.hidden = each !== article; });
  tabs.forEach(tab => tab.removeAttribute("aria-current"));
  tabs[number]?.setAttribute("aria-current", "true");
  for (const fact of all(".fact")) fact.hidden = Number(fact.dataset.property) !== number;
  unmark("current", source);
  unmark("visited", source);
  if (!steppers.has(article)) steppers.set(article, article.querySelector(".run") && new Stepper(article));
  stepper = steppers.get(article);
  document.querySelector(".keys").hidden = !stepper;
  if (!stepper) return;
  for (const row of stepper.rows) row.line?.classList.add("visited");
  stepper.show(stepper.position);
}

// Pointing at a part of a proof marks its facts in the source.
for (const part of all(".proof > li")) {
  part.onmouseenter = part.onfocus = () => {
    unmark("chosen", source);
    for (const fact of all(`.fact[data-part="${part.dataset.part}"]`)) fact.classList.add("chosen");
  };
  part.addEventListener("focusin", part.onfocus);
}

tabs.forEach((tab, number) => {
  tab.onclick = event => {
    event.preventDefault();
    showProperty(number);
  };
});

document.onkeydown = event => {
  const steps = {ArrowLeft: -1, k: -1, ArrowRight: 1, j: 1, PageUp: -25, PageDown: 25, Home: -Infinity, End: Infinity};
  const scrollsSource = event.target === source && !event.key.startsWith("Arrow");
  if (!stepper || !steps[event.key] || scrollsSource || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  stepper.move(steps[event.key]);
};

document.body.classList.add("scripted");
const linked = articles.findIndex(article => "#" + article.id === location.hash);
const firstFailure = articles.findIndex(article => article.querySelector(".badge.fails"));
showProperty(linked >= 0 ? linked : Math.max(firstFailure, 0));
