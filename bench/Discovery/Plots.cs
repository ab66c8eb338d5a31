using ScottPlot;

namespace PmtuFleet.Bench.Discovery;

internal sealed record Series(string Name, double[] Values);

internal sealed record Panel(string Title, IReadOnlyList<Series> Series);

/// <summary>Draws panels of lines, two to a row.</summary>
internal static class Plots
{
    public static void Save(string file, string xLabel, double[] xs, IReadOnlyList<Panel> panels)
    {
        var rows = panels.Count / 2;
        var figure = new Multiplot { Layout = new ScottPlot.MultiplotLayouts.Grid(rows, 2) };
        figure.AddPlots(panels.Count);
        foreach (var (index, panel) in panels.Index())
        {
            var plot = figure.GetPlot(index);
            plot.Title(panel.Title);
            plot.XLabel(xLabel);
            foreach (var series in panel.Series)
            {
                var line = plot.Add.ScatterLine(xs, series.Values);
                line.LegendText = series.Name;
                line.LineWidth = series.Name.StartsWith("default", StringComparison.Ordinal) ? 3 : 1.5f;
            }

            plot.Legend.IsVisible = index == panels.Count - 1;
            plot.Legend.Alignment = Alignment.UpperLeft;
        }

        figure.SavePng(file, 1100, 380 * rows);
    }
}
