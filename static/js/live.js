// Live parts of a page.
//   <div id="x" data-live="URL" data-every="SECONDS"> takes its content from #x at that URL.
//   <b data-left-ms="N"> counts down from the server's figure, so the browser's clock is unused.
"use strict";

const countdownEnds = new WeakMap();

function drawCountdowns() {
  for (const element of document.querySelectorAll("[data-left-ms]")) {
    if (!countdownEnds.has(element)) {
      countdownEnds.set(element, performance.now() + Number(element.dataset.leftMs));
    }
    const left = Math.max(0, Math.floor((countdownEnds.get(element) - performance.now()) / 1000));
    const isFar = left > 3600 || Number(element.dataset.leftMs) < -3600_000;
    const text = isFar ? "" : `${Math.floor(left / 60)}:${String(left % 60).padStart(2, "0")}`;
    if (element.textContent !== text) element.textContent = text;
  }
}

// Countdowns differ in every reply; leaving them out keeps the focus when nothing else changed.
const withoutCountdowns = (html) => html.replace(/data-left-ms="-?\d+"/g, "");

// The focus returns only to an identical control, never to another order's button in its place.
function refill(element, html) {
  const focused = element.contains(document.activeElement) && document.activeElement;
  element.innerHTML = html;
  if (!focused) return;
  const isSame = (each) => withoutCountdowns(each.outerHTML) === withoutCountdowns(focused.outerHTML);
  [...element.querySelectorAll(focused.tagName)].find(isSame)?.focus({ preventScroll: true });
}

// A page opens at its reply to a form, which on a phone may be screens away. Tab goes on from there.
function focusOnReply() {
  const reply =
    document.querySelector("form [role=alert], form [aria-invalid=true]") ??
    document.querySelector("main > .message[role=status]");
  if (!reply) return;
  if (reply.matches("[role]")) reply.tabIndex = -1;
  reply.focus({ preventScroll: true });
  reply.scrollIntoView({ block: "center" });
}

async function keepFresh(element) {
  let shown = withoutCountdowns(element.innerHTML);
  while (element.isConnected) {
    await new Promise((wake) => setTimeout(wake, 1000 * Number(element.dataset.every)));
    if (document.hidden) continue;
    try {
      const reply = await fetch(element.dataset.live);
      const page = new DOMParser().parseFromString(await reply.text(), "text/html");
      const html = page.getElementById(element.id).innerHTML;
      element.removeAttribute("data-stale");
      if (withoutCountdowns(html) === shown) continue;
      shown = withoutCountdowns(html);
      refill(element, html);
      drawCountdowns();
    } catch {
      element.setAttribute("data-stale", "");
    }
  }
}

// Left in the address, the skip link's anchor would follow a form to its reply and take the focus.
addEventListener("hashchange", () => {
  if (location.hash === "#main") history.replaceState(null, "", location.pathname + location.search);
});

document.addEventListener("DOMContentLoaded", () => {
  document.querySelectorAll("[data-live]").forEach(keepFresh);
  drawCountdowns();
  setInterval(drawCountdowns, 250);
  if (matchMedia("(max-width: 50rem)").matches) {
    document.querySelectorAll("[data-closed-on-phones]").forEach((menu) => (menu.open = false));
  }
  focusOnReply();
});
