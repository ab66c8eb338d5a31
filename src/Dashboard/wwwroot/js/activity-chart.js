// The fleet's timeline: in each bucket an open bar for drops, and a solid one for new black holes.
import { TimeChart, colour, drawWith, moment, seconds } from './time-chart.js';

const MIN_BAR_PIXELS = 3;

export const draw = drawWith(class extends TimeChart {
  constructor(element, owner) {
    super(element, owner, [{ paths: () => null, points: { show: false } }]);
  }

  take({ buckets, bucketSeconds, from, to }) {
    this.buckets = buckets.map(bucket => ({ ...bucket, from: seconds(bucket.from) }));
    this.length = bucketSeconds;

    // The last bucket is drawn whole, though it has not ended: it is the one that matters most.
    const [start, end] = [Math.floor(seconds(from) / bucketSeconds), Math.ceil(seconds(to) / bucketSeconds)];
    const times = [start * bucketSeconds, end * bucketSeconds];
    this.show(...times, [times, [0, 0]]);
  }

  yRange() {
    return [0, 1.1 * Math.max(2, ...(this.buckets ?? []).flatMap(bucket => [bucket.drops, bucket.blackHoles]))];
  }

  paint(ctx) {
    const { pxRatio } = uPlot;
    Object.assign(ctx, { strokeStyle: colour('primary'), fillStyle: colour('error'), lineWidth: 1.5 * pxRatio });
    ctx.setLineDash([]);
    for (const { from, drops, blackHoles } of this.buckets ?? []) {
      const left = this.x(from);
      const half = Math.max((this.x(from + this.length) - left) / 2 - pxRatio, MIN_BAR_PIXELS * pxRatio);
      const rise = count => -Math.max(this.y(0) - this.y(count), MIN_BAR_PIXELS * pxRatio);
      if (drops > 0) {
        ctx.strokeRect(left + pxRatio, this.y(0), half - 1.5 * pxRatio, rise(drops));
      }

      if (blackHoles > 0) {
        ctx.fillRect(left + half + pxRatio, this.y(0), half, rise(blackHoles));
      }
    }
  }

  describe(time) {
    const bucket = this.buckets?.find(({ from }) => from <= time && time < from + this.length);
    return bucket && `Drops: ${bucket.drops} · new black holes: ${bucket.blackHoles} · from ${moment(bucket.from)}`;
  }
});
