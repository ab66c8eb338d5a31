using System.Reflection;
using PmtuFleet.Contracts.Access;

namespace PmtuFleet.Dashboard.Account;

/// <summary>Marks a page that is of no use below a role, so that it says so. It is the services that refuse.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class NeedsAttribute(Role role) : Attribute
{
    public const string Cascade = "NeededRole";

    public Role Role => role;

    public static Role Of(Type page) => page.GetCustomAttribute<NeedsAttribute>()?.Role ?? Role.Viewer;
}
