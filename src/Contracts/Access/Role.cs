using System.Text.Json.Serialization;

namespace PmtuFleet.Contracts.Access;

/// <summary>What a person or an API token may do. Each role includes those before it.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<Role>))]
public enum Role
{
    /// <summary>Reads measurements, alerts and what is being measured.</summary>
    Viewer,

    /// <summary>Changes what is measured and who is notified, and answers alerts.</summary>
    Operator,

    /// <summary>Decides who gets in, and how long history is kept.</summary>
    Admin,
}
