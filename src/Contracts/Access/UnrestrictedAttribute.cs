namespace PmtuFleet.Contracts.Access;

/// <summary>Declares a service method that needs no role: it gives away nothing stored, or checks a secret of its own.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class UnrestrictedAttribute : Attribute;
