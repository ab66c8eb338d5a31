using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Design;

namespace PmtuFleet.Server.Storage.Sqlite;

/// <summary>Lets <c>scripts/migrate</c> read the model without starting a server.</summary>
internal sealed class DesignTimeFactory : IDesignTimeDbContextFactory<FleetDb>
{
    public FleetDb CreateDbContext(string[] args) => new(new DbContextOptionsBuilder<FleetDb>().UseSqlite().Options);
}
