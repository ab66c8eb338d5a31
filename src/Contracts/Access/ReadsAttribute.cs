namespace PmtuFleet.Contracts.Access;

/// <summary>Declares a service method that changes nothing, and the least role that may call it.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class ReadsAttribute(Role role = Role.Viewer) : Attribute
{
    public Role Role => role;
}
