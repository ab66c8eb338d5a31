using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace PmtuFleet.Server.Storage;

/// <summary>Tells change tracking that a value is only ever replaced, so it need not be copied or searched.</summary>
internal sealed class ImmutableComparer<T>() : ValueComparer<T>(
    (left, right) => object.Equals(left, right), value => value.GetHashCode(), value => value)
    where T : class;
