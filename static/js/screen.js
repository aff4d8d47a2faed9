// The broker's screen: keeps its parts fresh, and shows what the order on the ticket is worth.
"use strict";

const POLL_MS = 700;
const PATIENCE_MS = 4000;

// Chance keeps screens from falling into step after a stall. A reply that has queued means a busy
// server, and a screen then waits here, where no order is stuck behind it.
function pauseAfter(queuedMs) {
  const giveWayMs = Math.min(20 * Math.max(queuedMs - 20, 0), 2000);
  return POLL_MS * (0.8 + 0.4 * Math.random()) + giveWayMs;
}

async function follow(screen) {
  const shown = new Map();
  let version = screen.dataset.version;
  let [tookMs, quickestMs] = [0, Infinity];
  for (;;) {
    await new Promise((wake) => setTimeout(wake, pauseAfter(tookMs - quickestMs)));
    if (document.hidden) continue;
    let isLost = false;
    try {
      const options = { redirect: "error", signal: AbortSignal.timeout(PATIENCE_MS) };
      const asked = performance.now();
      const reply = await fetch(`${screen.dataset.url}?seen=${version}`, options);
      tookMs = performance.now() - asked;
      quickestMs = Math.min(quickestMs, tookMs);
      isLost = !reply.ok;
      if (reply.status === 200) {
        const parts = new DOMParser().parseFromString(await reply.text(), "text/html").body;
        for (const part of parts.children) {
          if (shown.get(part.id) === part.innerHTML) continue;
          shown.set(part.id, part.innerHTML);
          refill(document.getElementById(part.id), part.innerHTML);
        }
        version = reply.headers.get("Screen-Version");
      }
    } catch {
      isLost = true;
    }
    screen.toggleAttribute("data-stale", isLost);
    document.getElementById("screen-lost").hidden = !isLost;
  }
}

// In whole grosz, as BigInt, so that the figure is the server's.
function showWorth(ticket) {
  const language = document.documentElement.lang;
  const grouped = (number) => number.toLocaleString(language, { useGrouping: "always" });
  const volume = ticket.elements.volume.value.match(/^\d+$/);
  const price = ticket.elements.price.value.replace(/\s/g, "").match(/^(\d+)(?:[.,](\d{0,2}))?$/);
  const quantity = volume && BigInt(volume[0]) * BigInt(ticket.dataset.size);
  let value = "—";
  if (quantity && price) {
    const grosz = quantity * BigInt(price[1] + (price[2] ?? "").padEnd(2, "0"));
    const point = (0.5).toLocaleString(language)[1];
    value = grouped(grosz / 100n) + point + String(grosz % 100n).padStart(2, "0");
  }
  ticket.querySelector("[data-quantity]").textContent = quantity ? grouped(quantity) : "—";
  ticket.querySelector("[data-value]").textContent = value;
}

function attend(ticket, screen) {
  const changed = () => {
    const button = ticket.querySelector("[data-unchecked]");
    button.textContent = button.dataset.unchecked;
    ticket.querySelector("[data-checked]")?.remove();
    ticket.elements.key?.remove();
    showWorth(ticket);
  };
  ticket.addEventListener("input", changed);
  screen.addEventListener("click", ({ target }) => {
    if (!target.dataset.price) return;
    ticket.elements.side.value = target.dataset.side;
    ticket.elements.price.value = target.dataset.price;
    ticket.elements.volume.focus();
    changed();
  });
  showWorth(ticket);
}

document.addEventListener("DOMContentLoaded", () => {
  const screen = document.querySelector(".screen");
  const ticket = document.getElementById("ticket");
  const tab = document.querySelector(".tabs [aria-current]");
  if (tab) tab.parentElement.scrollLeft = tab.offsetLeft - tab.parentElement.offsetLeft;
  if (screen) follow(screen);
  if (ticket) attend(ticket, screen);
});
