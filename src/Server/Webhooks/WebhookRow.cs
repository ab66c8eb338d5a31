using Microsoft.EntityFrameworkCore;

namespace PmtuFleet.Server.Webhooks;

[Index(nameof(Name), IsUnique = true)]
internal sealed class WebhookRow
{
    public long Id { get; set; }

    public required string Name { get; set; }

    public string Format { get; set; } = GenericFormat.Name;

    /// <summary>The scheme, host and port: the part of the URL that is safe to show.</summary>
    public string Origin { get; set; } = "";

    public string ProtectedUrl { get; set; } = "";

    public string ProtectedSecret { get; set; } = "";

    public bool Disabled { get; set; }

    public string? LastError { get; set; }
}
