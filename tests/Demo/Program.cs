using System.CommandLine;
using System.Net.Sockets;
using PmtuFleet.Demo;

var minutes = new Option<double>("--minutes") { Description = "How long to run, up to 1440.", DefaultValueFactory = _ => 30 };
var port = new Option<int>("--port") { Description = "The dashboard's port on 127.0.0.1.", DefaultValueFactory = _ => 5090 };
var command = new RootCommand("Runs a small PmtuFleet in network namespaces, with faults that come and go.") { minutes, port };
command.SetAction(async (parsed, interrupted) =>
{
    if (parsed.GetValue(minutes) is not (> 0 and <= 1440) || parsed.GetValue(port) is not (>= 0 and <= 65535))
    {
        Console.Error.WriteLine("--minutes must be above 0 and at most 1440, and --port from 0 (any free port) to 65535.");
        return 1;
    }

    try
    {
        await DemoFleet.RunAsync(parsed.GetValue(port), TimeSpan.FromMinutes(parsed.GetValue(minutes)), interrupted);
        return 0;
    }
    catch (SocketException failure)
    {
        Console.Error.WriteLine($"Cannot listen on port {parsed.GetValue(port)}: {failure.Message}. Choose another with --port.");
        return 1;
    }
});

return await command.Parse(args).InvokeAsync(new() { ProcessTerminationTimeout = TimeSpan.FromSeconds(60) });
