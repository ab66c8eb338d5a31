using PmtuFleet.Simulator.Studies;

namespace PmtuFleet.Bench.Discovery;

/// <summary>The QUIC paper's figures 1, 2 and 5, as Markdown tables and plots, with the default strategy beside them.</summary>
internal static class PaperReport
{
    private const int RunsPerLossRate = 1000;

    private static readonly string[] Strategies = [.. PaperStudy.Sequences, "default"];

    /// <summary>The sizes at which each search sends the most probes that fit (section 5.2.3).</summary>
    private static readonly (string Strategy, int Size)[] WorstCases =
    [
        ("opt-binary", 1496),
        ("jump", 1396),
        ("default", 1496),
        ("default", 1396),
    ];

    private static readonly (string Title, Func<PaperMetrics, double> Of)[] Metrics =
    [
        ("Candidates probed", metrics => metrics.Candidates),
        ("Time to the best estimate (ms)", metrics => metrics.TimeMs),
        ("Load (kB)", metrics => metrics.LoadBytes / 1000.0),
        ("Average estimate (bytes)", metrics => metrics.AverageEstimate),
    ];

    public static void Write(TextWriter output, string folder)
    {
        WriteMetrics(output, ptbs: false, Path.Combine(folder, "paper-without-ptbs.png"));
        WriteMetrics(output, ptbs: true, Path.Combine(folder, "paper-with-ptbs.png"));
        WriteLoss(output, Path.Combine(folder, "paper-loss.png"));
    }

    private static void WriteMetrics(TextWriter output, bool ptbs, string file)
    {
        var runs = Strategies.ToDictionary(
            strategy => strategy,
            strategy =>
                PaperStudy.Candidates.Select(size => PaperStudy.Measure(PaperStudy.Search(strategy, size, ptbs))).ToList());
        output.WriteLine(
            $"| {(ptbs ? "With" : "Without")} PTBs: mean (most) "
            + $"| {string.Join(" | ", Metrics.Select(metric => metric.Title))} |");
        output.WriteLine("| --- | ---: | ---: | ---: | ---: |");
        foreach (var (strategy, results) in runs)
        {
            var cells = Metrics.Select(metric => $"{results.Average(metric.Of):0.#} ({results.Max(metric.Of):0.#})");
            output.WriteLine($"| `{strategy}` | {string.Join(" | ", cells)} |");
        }

        output.WriteLine();
        Plots.Save(file, "Path MTU (bytes)", [.. PaperStudy.Candidates], [.. Metrics.Select(metric => new Panel(
            metric.Title, [.. runs.Select(run => new Series(run.Key, [.. run.Value.Select(metric.Of)]))]))]);
    }

    private static void WriteLoss(TextWriter output, string file)
    {
        int[] percents = [.. Enumerable.Range(0, 11)];
        var runs = WorstCases.ToDictionary(
            worst => $"{worst.Strategy} at {worst.Size}",
            worst => percents.Select(percent => UnderLoss(worst.Strategy, worst.Size, percent / 100.0)).ToList());
        output.WriteLine(
            $"| Loss: mean ms (mean tries) | {string.Join(" | ", runs.Keys)} |\n| --- | ---: | ---: | ---: | ---: |");
        foreach (var percent in percents.Where(percent => percent % 2 == 0))
        {
            var cells = runs.Values.Select(run =>
                $"{run[percent].Average(each => each.TimeMs):0} ({run[percent].Average(each => each.MostTries):0.00})");
            output.WriteLine($"| {percent}% | {string.Join(" | ", cells)} |");
        }

        Plots.Save(
            file,
            "Loss (%)",
            [.. percents],
            [Means(Metrics[1].Title, Metrics[1].Of), Means("Most tries for a size that fits", each => each.MostTries)]);

        Panel Means(string title, Func<PaperMetrics, double> of) =>
            new(title, [.. runs.Select(run => new Series(run.Key, [.. run.Value.Select(rate => rate.Average(of))]))]);
    }

    private static List<PaperMetrics> UnderLoss(string strategy, int size, double loss) =>
    [
        .. from seed in Enumerable.Range(0, RunsPerLossRate)
           select PaperStudy.Measure(PaperStudy.Search(strategy, size, ptbs: false, loss, seed)),
    ];
}
