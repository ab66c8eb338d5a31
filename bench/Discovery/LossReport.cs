using PmtuFleet.Simulator.Studies;

namespace PmtuFleet.Bench.Discovery;

/// <summary>The default strategy under loss, as Markdown tables.</summary>
internal static class LossReport
{
    private const int Searches = 100_000;
    private const int Confirmations = 1_000_000;

    /// <summary>Returns whether every size that was reported was right.</summary>
    public static bool Write(TextWriter output)
    {
        var wrong = 0;
        output.WriteLine(
            "| Each way | Searches | Exact | Inconclusive | Unreachable | Wrong | Wrong hop |\n| --- |" + Columns(6));
        foreach (var (name, loss) in LossStudy.Conditions)
        {
            var tally = LossStudy.Searches(loss, Searches);
            wrong += tally.Wrong;
            output.WriteLine(
                $"| {name} | {Searches:N0} | {tally.Exact:N0} | {tally.Inconclusive:N0} "
                + $"| {tally.Unreachable:N0} | {tally.Wrong} | {tally.WrongHop} |");
        }

        output.WriteLine(
            "\n| Each way | Confirmations | False changes | Spells of unreachable | Inconclusive searches |\n| --- |"
                + Columns(4));
        foreach (var (name, loss) in LossStudy.Conditions)
        {
            var tally = LossStudy.Watches(loss, Confirmations);
            wrong += tally.FalseChanges;
            output.WriteLine(
                $"| {name} | {tally.Confirmations:N0} | {tally.FalseChanges} "
                + $"| {tally.Unreachable:N0} | {tally.Inconclusive:N0} |");
        }

        return wrong == 0;
    }

    private static string Columns(int count) => string.Concat(Enumerable.Repeat(" ---: |", count));
}
