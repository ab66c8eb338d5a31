using System.CommandLine;
using PmtuFleet.Agent.CommandLine;
using PmtuFleet.Agent.Probe;
using PmtuFleet.Agent.Reflect;
using PmtuFleet.Agent.Run;

var root = new RootCommand("Measures the path MTU to a host, once or for a PmtuFleet server.");
root.Add(new ProbeCommand());
root.Add(new RunCommand());
root.Add(new ReflectCommand());

return await CommandRunner.RunAsync(root, args);
