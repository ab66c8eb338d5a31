using System.CommandLine;
using PmtuFleet.Agent.CommandLine;
using PmtuFleet.Agent.Probe;

var root = new RootCommand("Measures the path MTU to a host, once or for a PmtuFleet server.");
root.Add(new ProbeCommand());

return await CommandRunner.RunAsync(root, args);
