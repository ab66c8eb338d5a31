// Controls that need no round trip to the server: copying, skipping the navigation, keys and long pastes.
(() => {
  const steps = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };

  async function copy(button) {
    const text = button.parentElement.querySelector('pre');
    try {
      await navigator.clipboard.writeText(text.textContent);
    } catch {
      // A page on plain HTTP has no clipboard API. If the old way fails too, the text is left selected.
      getSelection().selectAllChildren(text);
      if (!document.execCommand('copy')) {
        return;
      }
    }

    button.dataset.copied = '';
    setTimeout(() => delete button.dataset.copied, 1500);
  }

  // Moves to the next link of a matrix in that direction, over any empty cells.
  function move(cell, [down, right]) {
    const { rows } = cell.closest('table');
    for (let row = cell.parentElement.rowIndex + down, column = cell.cellIndex + right; rows[row]?.cells[column];
      row += down, column += right) {
      const link = rows[row].cells[column].querySelector('a');
      if (link) {
        return link.focus();
      }
    }
  }

  document.addEventListener('click', ({ target }) => {
    if (target.closest('[data-copy]')) {
      copy(target.closest('[data-copy]'));
    } else if (target.closest('[data-skip]')) {
      document.querySelector('main').focus();
    }
  });

  document.addEventListener('keydown', event => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.target.matches('input, textarea, select')) {
      return;
    }

    const [search, cell] = [document.querySelector('[data-search]'), event.target.closest('.matrix td, .matrix th')];
    if (event.key === '/' && search) {
      event.preventDefault();
      search.focus();
    } else if (event.key in steps && cell) {
      event.preventDefault();
      move(cell, steps[event.key]);
    }
  });

  // Lets the server stream a field's text. A stream cannot be empty, hence the last line break.
  window.streamText = field => new Blob([field.value, '\n']);
})();
