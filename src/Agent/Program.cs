using System.CommandLine;
using PmtuFleet.Agent.CommandLine;
using PmtuFleet.Agent.Probe;
using PmtuFleet.Agent.Reflect;
using PmtuFleet.Agent.Run;

var root = new RootCommand("""
    Measures the path MTU to a host, once or for a PmtuFleet server. For example:

      pmtu-agent probe db.example.net
      pmtu-agent probe www.example.net --protocol quic --expect 1500 --json
      PMTU_TOKEN=JOIN_TOKEN pmtu-agent run --server https://pmtu.example.net --label site=fra

    Each command has its own --help. Each option is also a variable: --state-dir is PMTU_STATE_DIR.
    """);
root.Add(new ProbeCommand());
root.Add(new RunCommand());
root.Add(new ReflectCommand());

return await CommandRunner.RunAsync(root, args);
