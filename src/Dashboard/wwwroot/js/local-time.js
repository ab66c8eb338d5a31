// <local-time datetime="…" [relative]> shows a time in the viewer's zone, which only the browser knows, with UTC on hover.
// It draws in a shadow root, so that Blazor never finds children that it did not render.
customElements.define('local-time', class extends HTMLElement {
  static observedAttributes = ['datetime'];
  static #units = [['d', 86400], ['h', 3600], ['min', 60]];
  #text = this.attachShadow({ mode: 'open' }).appendChild(document.createElement('span'));
  #timer;

  connectedCallback() {
    this.#show();
    this.#timer = setInterval(() => this.#show(), 15000);
  }

  disconnectedCallback() {
    clearInterval(this.#timer);
  }

  attributeChangedCallback() {
    this.#show();
  }

  #show() {
    const time = new Date(this.getAttribute('datetime'));
    const age = (Date.now() - time) / 1000;
    const [unit, seconds] = this.constructor.#units.find(([, length]) => age >= length) ?? [];
    this.#text.title = time.toISOString();
    this.#text.textContent = !this.hasAttribute('relative')
      ? time.toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'medium', hourCycle: 'h23' })
      : unit ? `${Math.floor(age / seconds)} ${unit} ago` : 'just now';
  }
});
