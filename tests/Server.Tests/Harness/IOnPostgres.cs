namespace PmtuFleet.Server.Tests.Harness;

/// <summary>Marks a test class whose servers store in PostgreSQL.</summary>
internal interface IOnPostgres;
