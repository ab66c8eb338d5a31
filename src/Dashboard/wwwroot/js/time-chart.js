// What the time charts share: the axes, the theme, the tooltip and the zoom, which the server puts in the page's address.
export const seconds = time => Date.parse(time) / 1000;
export const colour = name => getComputedStyle(document.body).getPropertyValue(`--mud-palette-${name}`);
export const moment = time => formatTime(time * 1000, { dateStyle: 'medium', timeStyle: 'medium' });

const charts = new WeakMap();

export const drawWith = Chart => (element, owner, data) => {
  if (element?.isConnected) {
    if (!charts.has(element)) {
      charts.set(element, new Chart(element, owner));
    }

    charts.get(element).update(data);
  }
};

function tick(time, step) {
  const day = { month: 'short', day: 'numeric' };
  const minute = { hour: '2-digit', minute: '2-digit' };
  const parts = step >= 86400 ? day : step >= 6 * 3600 ? { ...day, ...minute }
      : step >= 60 ? minute : { ...minute, second: '2-digit' };
  return formatTime(time * 1000, parts);
}

// A subclass gives take(data), which calls show(), and yRange(), paint(ctx) and describe(time).
export class TimeChart {
  #tip = Object.assign(document.createElement('div'), { className: 'chart-tip', hidden: true });
  #window = [null, null];
  #pressed = false;
  #held = null;

  constructor(element, owner, series) {
    this.element = element;
    this.plot = new uPlot(this.#options(owner, series), [[], ...series.map(() => [])], element);
    this.plot.over.append(this.#tip);
    this.plot.over.addEventListener('dblclick', () => owner.invokeMethodAsync('Zoom', null, null));

    // The chart holds still under a drag, so that the reader gets the stretch that they marked.
    const removed = new AbortController();
    const { signal } = removed;
    this.plot.over.addEventListener('mousedown', () => { this.#pressed = true; });
    addEventListener('mouseup', () => {
      this.#pressed = false;
      this.#held?.();
    }, { signal });
    document.addEventListener('preferences', () => this.plot.redraw(true, true), { signal });

    // Removal from the page is reported as a change of size too.
    const observer = new ResizeObserver(() => {
      if (element.isConnected) {
        this.plot.setSize({ width: element.clientWidth, height: element.clientHeight });
      } else {
        observer.disconnect();
        removed.abort();
        this.plot.destroy();
      }
    });
    observer.observe(element);
  }

  update(data) {
    this.#held = this.#pressed ? () => this.update(data) : null;
    if (!this.#pressed) {
      this.take(data);
    }
  }

  show(from, to, columns) {
    this.#window = [from, to];
    this.plot.setData(columns);
  }

  // Canvas pixels, kept within the plot.
  x(time) {
    const { left, width } = this.plot.bbox;
    return Math.min(Math.max(this.plot.valToPos(time, 'x', true), left), left + width);
  }

  y(value) {
    return this.plot.valToPos(value, 'y', true);
  }

  #options(owner, series) {
    const font = `12px ${getComputedStyle(document.body).fontFamily}`;
    const axis = { stroke: () => colour('text-secondary'), ticks: { show: false }, font };
    const grid = { stroke: () => colour('table-lines'), width: 1 };
    return {
      width: this.element.clientWidth,
      height: this.element.clientHeight,
      padding: [10, 16, 0, 0],
      legend: { show: false },
      tzDate: time => document.documentElement.dataset.zone === 'utc'
        ? uPlot.tzDate(new Date(time * 1000), 'Etc/UTC')
        : new Date(time * 1000),
      cursor: { y: false, points: { show: false }, drag: { setScale: false, dist: 4 } },
      scales: { x: { range: () => this.#window }, y: { range: (_, min, max) => this.yRange(min, max) } },
      axes: [
        { ...axis, grid, size: 30, space: 104, values: (_, times, __, ___, step) => times.map(time => tick(time, step)) },
        {
          ...axis, grid, size: 46, values: (_, values) => values.map(String),
          incrs: [1, 10, 100, 1000, 10000, 100000].flatMap(unit => [unit, 2 * unit, 5 * unit]),
        },
      ],
      series: [{}, ...series],
      hooks: {
        drawAxes: [({ ctx }) => {
          ctx.save();
          this.paint(ctx);
          ctx.restore();
        }],
        setSelect: [plot => this.#zoom(owner, plot.select)],
        setCursor: [() => this.#showTip()],
      },
    };
  }

  #zoom(owner, { left, width }) {
    if (width > 0) {
      const [from, to] = [left, left + width].map(position => this.plot.posToVal(position, 'x'));
      owner.invokeMethodAsync('Zoom', Math.floor(from), Math.ceil(to));
      this.plot.setSelect({ width: 0, height: 0 }, false);
    }
  }

  #showTip() {
    const { left } = this.plot.cursor;
    const text = left >= 0 && this.describe(this.plot.posToVal(left, 'x'));
    this.#tip.hidden = !text;
    if (text) {
      this.#tip.textContent = text;
      this.#tip.style.left = `${Math.max(0, Math.min(left + 8, this.plot.over.clientWidth - this.#tip.offsetWidth))}px`;
    }
  }
}
