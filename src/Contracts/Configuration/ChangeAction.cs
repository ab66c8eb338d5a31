using System.Text.Json.Serialization;

namespace PmtuFleet.Contracts.Configuration;

[JsonConverter(typeof(CamelCaseEnumConverter<ChangeAction>))]
public enum ChangeAction
{
    Add,
    Update,
    Remove,
}
