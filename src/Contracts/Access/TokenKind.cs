using System.Text.Json.Serialization;

namespace PmtuFleet.Contracts.Access;

/// <summary>What a token opens.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<TokenKind>))]
public enum TokenKind
{
    /// <summary>The REST API and the metrics.</summary>
    Api,

    /// <summary>Only the route by which an agent joins.</summary>
    Join,
}
