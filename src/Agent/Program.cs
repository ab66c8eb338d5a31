using System.CommandLine;
using PmtuFleet.Agent.CommandLine;

var root = new RootCommand("Measures the path MTU to a host, once or for a PmtuFleet server.");

return await CommandRunner.RunAsync(root, args);
