import 'uplot/dist/uPlot.min.css';
import uPlot from 'uplot';

export type ChartOptions = Omit<uPlot.Options, 'width' | 'height'>;

/** A chart that only draws, with no legend or cursor, and fills its container until it is destroyed. */
export function createBareChart(
  container: HTMLElement,
  options: ChartOptions,
  data: uPlot.AlignedData,
): uPlot {
  const observer = new ResizeObserver(() => {
    const { clientWidth: width, clientHeight: height } = container;
    if (width !== chart.width || height !== chart.height) chart.setSize({ width, height });
  });
  const bareOptions: uPlot.Options = {
    ...options,
    width: container.clientWidth,
    height: container.clientHeight,
    pxAlign: 0,
    legend: { show: false },
    cursor: { show: false },
    select: { show: false, left: 0, top: 0, width: 0, height: 0 },
    hooks: { ...options.hooks, destroy: [() => observer.disconnect()] },
  };
  const chart = new uPlot(bareOptions, data, container);
  observer.observe(container);
  return chart;
}

export function scaleOf(range: uPlot.Range.Function, isLogarithmic = false): uPlot.Scale {
  // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- uPlot's enum exists only in its types.
  return { time: false, distr: isLogarithmic ? 3 : 1, range };
}
