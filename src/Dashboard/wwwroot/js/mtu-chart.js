// The step chart of a path's MTU. It draws the periods that the server sends, and decides nothing about them.
const HEIGHT = 260;
const MIN_SPAN_SECONDS = 10;
const MIN_BAND_PIXELS = 2;
const BANDS = {
  blackHole: { colour: 'error', label: 'black hole' },
  unreachable: { colour: 'tertiary', label: 'unreachable' },
  inconclusive: { colour: 'warning', label: 'inconclusive' },
  noData: { colour: 'text-secondary', label: 'no data' },
};

const charts = new WeakMap();

export function draw(element, periods, expectedMtu) {
  if (!element?.isConnected) {
    return;
  }

  if (!charts.has(element)) {
    charts.set(element, new Chart(element));
  }

  charts.get(element).update(periods, expectedMtu);
}

const seconds = time => Date.parse(time) / 1000;
const colour = name => getComputedStyle(document.body).getPropertyValue(`--mud-palette-${name}`);
const bandOf = period => period.blackHole ? 'blackHole' : period.verdict ?? 'noData';
const clock = (time, options) => new Date(time * 1000).toLocaleString(undefined, { hourCycle: 'h23', ...options });

class Chart {
  #element;
  #plot;
  #periods = [];
  #expected = null;
  #zoomed = false;
  #tip = Object.assign(document.createElement('div'), { className: 'chart-tip', hidden: true });

  constructor(element) {
    this.#element = element;
    this.#plot = new uPlot(this.#options(), [[], []], element);
    this.#plot.over.append(this.#tip);
    this.#plot.over.addEventListener('dblclick', () => { this.#zoomed = false; });

    // Removal from the page is reported as a change of size too.
    const observer = new ResizeObserver(() => {
      if (element.isConnected) {
        this.#plot.setSize({ width: element.clientWidth, height: HEIGHT });
      } else {
        observer.disconnect();
        this.#plot.destroy();
      }
    });
    observer.observe(element);
  }

  update(periods, expectedMtu) {
    this.#periods = periods.map(period => ({ ...period, from: seconds(period.from), to: seconds(period.to) }));
    this.#expected = expectedMtu;

    // Both ends of each period are points. That makes the steps, and stops the line exactly where a size is missing.
    const times = this.#periods.flatMap(period => [period.from, period.to]);
    const sizes = this.#periods.flatMap(period => [period.pathMtu, period.pathMtu]);
    this.#plot.setData([times, sizes], !this.#zoomed);
    if (this.#zoomed) {
      this.#plot.redraw();
    }
  }

  #options() {
    const axis = { stroke: () => colour('text-secondary'), ticks: { show: false }, font: '12px system-ui, sans-serif' };
    const grid = { stroke: () => colour('table-lines'), width: 1 };
    return {
      width: this.#element.clientWidth,
      height: HEIGHT,
      padding: [8, 24, 0, 0],
      legend: { show: false },
      cursor: { y: false, points: { show: false } },
      scales: {
        x: { range: (_, min, max) => min === null ? [null, null] : [this.#zoomed ? min : Math.min(min, max - MIN_SPAN_SECONDS), max] },
        y: { range: (_, min, max) => this.#sizeRange(min, max) },
      },
      axes: [
        { ...axis, grid, size: 32, space: 100, values: (_, times, __, ___, step) => times.map(time => this.#tick(time, step)) },
        { ...axis, grid, size: 52, values: (_, sizes) => sizes.map(String) },
      ],
      series: [{}, { stroke: () => colour('primary'), width: 2.5, points: { show: false } }],
      hooks: {
        drawAxes: [() => this.#drawBands(), () => this.#drawExpected()],
        draw: [() => this.#describe()],
        setSelect: [plot => { this.#zoomed ||= plot.select.width > 0; }],
        setCursor: [() => this.#showTip()],
      },
    };
  }

  #sizeRange(min, max) {
    const sizes = [min, max, this.#expected].filter(size => size !== null);
    if (sizes.length === 0) {
      return [null, null];
    }

    const [low, high] = [Math.min(...sizes), Math.max(...sizes)];
    const margin = Math.max(50, (high - low) * 0.15);
    return [Math.max(0, low - margin), high + margin];
  }

  #tick(time, step) {
    const day = { month: 'short', day: 'numeric' };
    const minute = { hour: '2-digit', minute: '2-digit' };
    return clock(time, step >= 86400 ? day : step >= 3 * 3600 ? { ...day, ...minute } : step >= 60 ? minute : { ...minute, second: '2-digit' });
  }

  #visible() {
    const { min, max } = this.#plot.scales.x;
    return this.#periods.filter(period => period.to >= min && period.from <= max);
  }

  #drawBands() {
    const { ctx, bbox } = this.#plot;
    const x = time => Math.min(Math.max(this.#plot.valToPos(time, 'x', true), bbox.left), bbox.left + bbox.width);

    // The moment between an address and its first result is no outage.
    const shaded = this.#visible().filter(period => bandOf(period) in BANDS && (period.verdict || period !== this.#periods[0]));
    ctx.save();
    ctx.globalAlpha = 0.16;
    for (const period of shaded) {
      // However brief a fault was, it stays visible.
      ctx.fillStyle = colour(BANDS[bandOf(period)].colour);
      ctx.fillRect(x(period.from), bbox.top, Math.max(x(period.to) - x(period.from), MIN_BAND_PIXELS * uPlot.pxRatio), bbox.height);
    }

    ctx.restore();
    this.#element.dataset.bands = shaded.map(bandOf).filter((band, i, all) => band !== all[i - 1]).join(',');
  }

  #drawExpected() {
    if (this.#expected !== null) {
      const { ctx, bbox } = this.#plot;
      const y = this.#plot.valToPos(this.#expected, 'y', true);
      ctx.save();
      Object.assign(ctx, { strokeStyle: colour('text-secondary'), lineWidth: uPlot.pxRatio });
      ctx.setLineDash([5 * uPlot.pxRatio, 5 * uPlot.pxRatio]);
      ctx.stroke(new Path2D(`M${bbox.left} ${y}h${bbox.width}`));
      ctx.restore();
    }
  }

  // A canvas cannot be read back, so the element says which sizes are on it.
  #describe() {
    const { data: [times, all], scales: { x } } = this.#plot;
    const sizes = all.filter((size, i) => i % 2 === 0 && size !== null && times[i] <= x.max && times[i + 1] >= x.min);
    this.#element.dataset.sizes = sizes.filter((size, i) => size !== sizes[i - 1]).join(',');
  }

  #showTip() {
    const { left } = this.#plot.cursor;
    const time = this.#plot.posToVal(left, 'x');
    const period = left >= 0 && this.#periods.find(candidate => candidate.from <= time && time <= candidate.to);
    this.#tip.hidden = !period;
    if (period) {
      const size = period.pathMtu === null ? '' : `${period.pathMtu} bytes, `;
      const verdict = BANDS[period.verdict ?? 'noData']?.label ?? period.verdict;
      this.#tip.textContent = `${size}${verdict} · ${clock(time, { dateStyle: 'medium', timeStyle: 'medium' })}`;
      this.#tip.style.left = `${Math.max(0, Math.min(left + 8, this.#plot.over.clientWidth - this.#tip.offsetWidth))}px`;
    }
  }
}
