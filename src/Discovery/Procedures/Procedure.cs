using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace PmtuFleet.Discovery.Procedures;

/// <summary>
/// The return type of the engine's <c>async</c> methods, which lets a search read from top to bottom. Unlike a
/// <see cref="Task"/>, it always resumes inside the call that delivered an event, and never on another thread.
/// A procedure that nobody resumes is simply collected.
/// </summary>
[AsyncMethodBuilder(typeof(ProcedureBuilder))]
internal class Procedure : INotifyCompletion
{
    private Action? _waiter;
    private Action? _resume;

    public bool IsCompleted { get; private set; }

    public static Procedure Done { get; } = new() { IsCompleted = true };

    public Procedure GetAwaiter() => this;

    public void GetResult() => Debug.Assert(IsCompleted);

    public void OnCompleted(Action continuation) => _waiter = continuation;

    public void Complete()
    {
        IsCompleted = true;
        _waiter?.Invoke();
    }

    /// <summary>Moves the state machine to the heap on its first wait.</summary>
    public Action Resumer<TMachine>(ref TMachine machine)
        where TMachine : IAsyncStateMachine => _resume ??= ((IAsyncStateMachine)machine).MoveNext;

    /// <summary>Procedures do not fail by design, so a bug goes straight to whoever delivered the event.</summary>
    public static void Fail(Exception exception) => ExceptionDispatchInfo.Throw(exception);
}

/// <summary>A <see cref="Procedure"/> with a result.</summary>
[AsyncMethodBuilder(typeof(ProcedureBuilder<>))]
internal sealed class Procedure<T> : Procedure
{
    private T _result = default!;

    public new Procedure<T> GetAwaiter() => this;

    public new T GetResult() => _result;

    public void Complete(T result)
    {
        _result = result;
        Complete();
    }
}
