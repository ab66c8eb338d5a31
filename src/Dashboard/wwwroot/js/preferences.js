// The viewer's theme and time zone. They stay in the browser, and are set on <html> before the first paint.
(() => {
  const root = document.documentElement;
  const systemDark = matchMedia('(prefers-color-scheme: dark)');
  const choices = { theme: ['light', 'dark'], zone: ['local', 'utc'] };
  const defaults = { get theme() { return systemDark.matches ? 'dark' : 'light'; }, zone: 'local' };

  // A browser that blocks storage throws on any use of it. The choice then lasts as long as the page.
  let store = {};
  try {
    store = localStorage;
  } catch { }

  function apply() {
    for (const name in choices) {
      root.dataset[name] = store[name] ?? defaults[name];
    }

    document.dispatchEvent(new Event('preferences'));
  }

  document.addEventListener('click', event => {
    const name = event.target.closest('[data-toggle]')?.dataset.toggle;
    if (name) {
      // Choosing what the system would choose goes back to following it.
      store[name] = choices[name].find(choice => choice !== root.dataset[name]);
      if (store[name] === defaults[name]) {
        delete store[name];
      }

      apply();
    }
  });
  systemDark.addEventListener('change', apply);
  addEventListener('storage', apply);
  apply();
})();
