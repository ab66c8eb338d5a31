using Microsoft.EntityFrameworkCore;
using PmtuFleet.Contracts.Alerts;

namespace PmtuFleet.Server.Alerts.Rules;

[Index(nameof(Name), IsUnique = true)]
internal sealed class RuleRow
{
    public long Id { get; set; }

    public required string Name { get; set; }

    public required RuleSpec Spec { get; set; }
}
