using PmtuFleet.Bench.Agent;

switch (args)
{
    case ["idle"]:
        await AgentReport.WriteIdleAsync(Console.Out);
        return 0;
    case ["paths", var text] when int.TryParse(text, out var count) && count is >= 100 and <= 20_000:
        await AgentReport.WriteLoadAsync(Console.Out, count);
        return 0;
    default:
        Console.Error.WriteLine("""
            idle          the native agent, connected and with no targets
            paths COUNT   100 to 20,000 ICMP paths at 10 s, beside fping and prometheus-blackbox-exporter

            Both publish the agent first, unless LAB_AGENT names one.
            """);
        return 2;
}
