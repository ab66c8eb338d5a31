// Times in the viewer's zone, which only the browser knows, or in UTC if the viewer prefers.
// The elements draw in a shadow root, so that Blazor never finds children that it did not render.
(() => {
  const formats = new Map();
  const shown = new Set();
  const units = [['d', 86400], ['h', 3600], ['min', 60]];

  window.formatTime = (time, options) => {
    const all = { hourCycle: 'h23', timeZone: document.documentElement.dataset.zone === 'utc' ? 'UTC' : undefined, ...options };
    const key = JSON.stringify(all);
    return (formats.get(key) ?? formats.set(key, new Intl.DateTimeFormat(undefined, all)).get(key)).format(time);
  };

  class Clock extends HTMLElement {
    text = this.attachShadow({ mode: 'open' }).appendChild(document.createElement('span'));

    connectedCallback() {
      shown.add(this);
      this.show();
    }

    disconnectedCallback() {
      shown.delete(this);
    }
  }

  // <local-time datetime="…" [relative]>, with UTC on hover.
  customElements.define('local-time', class extends Clock {
    static observedAttributes = ['datetime'];

    attributeChangedCallback() {
      this.show();
    }

    show() {
      const time = new Date(this.getAttribute('datetime') ?? Date.now());
      const age = (Date.now() - time) / 1000;
      const [unit, seconds] = units.find(([, length]) => age >= length) ?? [];
      const year = time.getFullYear() === new Date().getFullYear() ? undefined : 'numeric';
      const clock = { hour: '2-digit', minute: '2-digit', second: '2-digit' };
      const full = formatTime(time, { year, month: 'short', day: 'numeric', ...clock });
      const utc = time.toISOString().replace('T', ' ').replace(/\..*/, ' UTC');
      const relative = this.hasAttribute('relative');
      this.text.title = relative ? `${full}\n${utc}` : utc;
      this.text.textContent = !relative ? full : unit ? `${Math.floor(age / seconds)} ${unit} ago` : 'just now';
    }
  });

  // <time-zone> names the zone in use.
  customElements.define('time-zone', class extends Clock {
    show() {
      this.text.textContent = formatTime(new Date(), { hour: '2-digit', minute: '2-digit', timeZoneName: 'short' });
    }
  });

  const showAll = () => shown.forEach(element => element.show());
  document.addEventListener('preferences', showAll);
  setInterval(showAll, 5000);
})();
