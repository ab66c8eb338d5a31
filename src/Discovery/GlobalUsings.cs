global using System.Diagnostics;
global using System.Net;
global using PmtuFleet.Discovery.Procedures;
global using PmtuFleet.Discovery.Results;
