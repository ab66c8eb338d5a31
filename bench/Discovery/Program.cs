using PmtuFleet.Bench.Discovery;

switch (args)
{
    case ["paper", var folder]:
        PaperReport.Write(Console.Out, Directory.CreateDirectory(folder).FullName);
        return 0;
    case ["loss"]:
        return LossReport.Write(Console.Out) ? 0 : 1;
    default:
        Console.Error.WriteLine("""
            paper FOLDER   the QUIC paper's experiments: tables on standard output, plots in the folder
            loss           the default strategy under loss; exits 1 on any wrong size
            """);
        return 2;
}
