// The step chart of a path's MTU. It draws the periods that the server sends, and decides nothing about them.
import { TimeChart, colour, drawWith, moment, seconds } from './time-chart.js';

const MIN_SPAN_SECONDS = 10;
const MIN_BAND_PIXELS = 2;

// Each band has its own hatching, across a tile of 8 by 8, so that none depends on colour.
const BANDS = {
  blackHole: { colour: 'error', label: 'black hole' },
  unreachable: { colour: 'tertiary', label: 'unreachable', hatch: 'M0 8L8 0' },
  inconclusive: { colour: 'warning', label: 'inconclusive', hatch: 'M0 0L8 8' },
  noData: { colour: 'text-secondary', label: 'no data', hatch: 'M0 4H2' },
};

const bandOf = period => period.blackHole ? 'blackHole' : period.verdict ?? 'noData';
const changes = values => values.filter(value => value !== null).filter((value, i, all) => value !== all[i - 1]).join(',');

function hatching(ctx, band) {
  const tile = new OffscreenCanvas(8, 8).getContext('2d');
  tile.strokeStyle = colour(band.colour);
  tile.stroke(new Path2D(band.hatch));
  const pattern = ctx.createPattern(tile.canvas, 'repeat');
  pattern.setTransform(new DOMMatrix().scale(uPlot.pxRatio));
  return pattern;
}

export const draw = drawWith(class extends TimeChart {
  constructor(element, owner) {
    // The return line is drawn last and dashed, so that both show where they are equal.
    super(element, owner, [
      { stroke: () => colour('primary'), width: 2.5, points: { show: false } },
      { stroke: () => colour('text-primary'), width: 1.5, dash: [6 * uPlot.pxRatio, 4 * uPlot.pxRatio], points: { show: false } },
    ]);
  }

  take({ periods, from, to, zoomed, expectedMtu }) {
    this.periods = periods.map(period => ({ ...period, from: seconds(period.from), to: seconds(period.to) }));
    this.expected = expectedMtu;
    const [first] = this.periods;
    const start = zoomed || !first ? seconds(from) : Math.min(first.from, seconds(to) - MIN_SPAN_SECONDS);

    // The moment between a new path's address and its first result is no outage.
    this.shaded = this.periods.filter(period =>
      bandOf(period) in BANDS && (period.verdict || period !== first || first.from <= seconds(from)));

    // Both ends of each period are points. That makes the steps, and stops a line exactly where a size is missing.
    const twice = name => this.periods.flatMap(period => [period[name], period[name]]);
    const times = this.periods.flatMap(period => [period.from, period.to]);
    this.show(start, seconds(to), [times, twice('pathMtu'), twice('reverseMtu')]);

    // A canvas cannot be read back, so the element says what is on it.
    const { dataset } = this.element;
    dataset.sizes = changes(this.plot.data[1]);
    dataset.returnSizes = changes(this.plot.data[2]);
    dataset.bands = changes(this.shaded.map(bandOf));
  }

  yRange() {
    const sizes = (this.periods ?? []).flatMap(period => [period.pathMtu, period.reverseMtu, period.largestMtu])
      .concat(this.expected).filter(size => size);
    if (sizes.length === 0) {
      return [null, null];
    }

    const [low, high] = [Math.min(...sizes), Math.max(...sizes)];
    const margin = Math.max(25, (high - low) * 0.2);
    return [Math.max(0, low - margin), high + margin];
  }

  paint(ctx) {
    const { left, top, width, height } = this.plot.bbox;
    for (const [name, band] of Object.entries(BANDS)) {
      const area = this.#boxes(this.shaded?.filter(period => bandOf(period) === name), () => [top, height]);
      Object.assign(ctx, { globalAlpha: band.hatch ? 0.07 : 0.15, fillStyle: colour(band.colour) }).fill(area);
      if (band.hatch) {
        Object.assign(ctx, { globalAlpha: 0.5, fillStyle: hatching(ctx, band) }).fill(area);
      }
    }

    Object.assign(ctx, { globalAlpha: 0.4, fillStyle: colour('primary') }).fill(this.#boxes(
      this.periods?.filter(period => period.largestMtu > period.pathMtu),
      period => [this.y(period.largestMtu), this.y(period.pathMtu) - this.y(period.largestMtu)]));

    if (this.expected) {
      Object.assign(ctx, { globalAlpha: 1, strokeStyle: colour('text-secondary'), lineWidth: 1.5 * uPlot.pxRatio });
      ctx.setLineDash([1.5 * uPlot.pxRatio, 3 * uPlot.pxRatio]);
      ctx.stroke(new Path2D(`M${left} ${this.y(this.expected)}h${width}`));
    }
  }

  describe(time) {
    const period = this.periods?.find(candidate => candidate.from <= time && time <= candidate.to);
    return period && [
      period.pathMtu && `${period.pathMtu}${period.largestMtu > period.pathMtu ? ` to ${period.largestMtu}` : ''} bytes`,
      period.reverseMtu && `return ${period.reverseMtu}`,
      BANDS[period.verdict ?? 'noData']?.label ?? period.verdict,
      period.merged > 1 && `worst of ${period.merged}`,
      moment(time),
    ].filter(Boolean).join(' · ');
  }

  // However brief a fault was, it stays visible.
  #boxes(periods, extent) {
    const path = new Path2D();
    for (const period of periods ?? []) {
      const [top, height] = extent(period);
      const left = this.x(period.from);
      path.rect(left, top, Math.max(this.x(period.to) - left, MIN_BAND_PIXELS * uPlot.pxRatio), height);
    }

    return path;
  }
});
