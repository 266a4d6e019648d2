// What a visitor can see and do on the report page, for the steps in browser.rs.

const texts = (selector) => [...document.querySelectorAll(selector)].map((node) => node.textContent.trim());
const text = (selector) => texts(selector)[0];
const names = () => texts("#problems td:first-child");

function type(selector, value) {
  const control = document.querySelector(selector);
  control.value = value;
  control.dispatchEvent(new Event("input"));
  control.dispatchEvent(new Event("change"));
}

function choose(selector, label) {
  type(selector, [...document.querySelector(selector).options].find((option) => option.text === label).value);
}

function sortBy(heading) {
  [...document.querySelectorAll("#problems th button")].find((button) => button.textContent === heading).click();
}

// Replaces the page by what the steps return, as JSON with nothing in it that HTML would escape.
function report(steps) {
  let findings;
  try {
    findings = steps();
  } catch (error) {
    findings = error.stack;
  }
  const escape = (character) => `\\u00${character.charCodeAt(0).toString(16)}`;
  document.body.textContent = JSON.stringify(findings).replace(/[<>&]/g, escape);
}
