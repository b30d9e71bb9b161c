"use strict";
// Signing in, calls to the master, and the choice of page.

const POLL_MILLIS = 1000;
const PAGES = { jobs: jobsPage, job: jobPage, workers: workersPage, submit: submitPage };

/** The response to a call. It throws an error with the master's own words if that was refused. */
async function call(path, body) {
  const headers = { Authorization: `Bearer ${sessionStorage.token}` };
  const response = await fetch(`api/${path}`, body ? { method: "POST", headers, body: JSON.stringify(body) } : { headers }).catch(() => {
    throw new Error("The master does not answer.");
  });
  if (response.ok) return response;
  const { error } = await response.json();
  if (response.status === 401) {
    sessionStorage.removeItem("token");
    show(error);
  }
  throw new Error(error);
}

const api = async (path, body) => (await call(path, body)).json();

/** Runs a step now and then every second, until it returns false or its page has been left. */
async function poll(page, step) {
  const trouble = el("div");
  page.prepend(trouble);
  for (let more = true; more !== false && page.isConnected; ) {
    try {
      more = await step();
      trouble.replaceChildren();
    } catch (error) {
      trouble.replaceChildren(notice("error", error.message));
    }
    await new Promise((resolve) => setTimeout(resolve, POLL_MILLIS));
  }
}

/** Brings an element's children up to date, and keeps those that can stay, so that no click or focus is lost. */
function patch(old, fresh) {
  const children = [...fresh.childNodes];
  while (old.childNodes.length > children.length) old.lastChild.remove();
  children.forEach((child, i) => {
    const was = old.childNodes[i];
    if (!was) old.append(child);
    else if (was.cloneNode().isEqualNode(child.cloneNode())) patch(was, child);
    else was.replaceWith(child);
  });
}

const field = (label, input, remark, className = "") => el("label", { className }, el("span", {}, label), input, remark && el("small", {}, remark));

function signInPage(page, refusal) {
  const token = el("input", { type: "password", id: "token", required: true, pattern: "\\s*[!-~]+\\s*", autocomplete: "current-password" });
  const onsubmit = (event) => {
    event.preventDefault();
    sessionStorage.token = token.value.trim();
    show();
  };
  page.append(el("form", { className: "card signin", onsubmit }, el("h1", {}, "Sign in"),
    field("Token", token, "Your own, from an admin, or the master's: usually in ~/.turnpike/token."), refusal && notice("error", refusal),
    el("div", { className: "actions" }, el("button", { className: "primary" }, "Sign in"))));
  token.focus();
}

function show(refusal) {
  const [name, argument] = (location.hash.slice(1) || "jobs").split("/");
  if (name === "signout") {
    sessionStorage.removeItem("token");
    location.hash = "jobs";
    return;
  }
  const page = el("div");
  Object.values(Chart.instances).forEach((chart) => chart.destroy());
  document.querySelector("main").replaceChildren(page);
  document.querySelector("nav").hidden = !sessionStorage.token;
  document.querySelectorAll("nav a").forEach((link) => (link.ariaCurrent = link.hash.startsWith(`#${name}`) ? "page" : null));
  if (sessionStorage.token) api("me").then(({ name }) => (document.querySelector("#signout").textContent = `Sign out ${name}`), () => {});
  if (sessionStorage.token) (Object.hasOwn(PAGES, name) ? PAGES[name] : jobsPage)(page, encodeURIComponent(argument ?? ""));
  else signInPage(page, refusal);
}

addEventListener("hashchange", () => show());
show();
