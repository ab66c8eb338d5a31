using PmtuFleet.Contracts.Api;

namespace PmtuFleet.Dashboard.Parts;

/// <summary>The way back through a list, which the services page only forwards.</summary>
public sealed class Cursors(int pageSize)
{
    private readonly Stack<string> _trail = [];
    private object? _list;

    public PageRequest Request => new(pageSize, _trail.TryPeek(out var cursor) ? cursor : null);

    public int PageNumber => _trail.Count + 1;

    public void Forward(string next)
    {
        // A second click can land before the next page has loaded.
        if (next != Request.Cursor)
        {
            _trail.Push(next);
        }
    }

    public void Back() => _trail.TryPop(out _);

    /// <summary>Goes back to the first page when the list is no longer the one that the cursors belong to.</summary>
    public void ResetUnless(object list)
    {
        if (!list.Equals(_list))
        {
            _list = list;
            _trail.Clear();
        }
    }
}
