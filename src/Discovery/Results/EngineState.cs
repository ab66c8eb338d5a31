namespace PmtuFleet.Discovery.Results;

/// <summary>The states of RFC 8899, section 5.2.</summary>
public enum EngineState
{
    /// <summary>Connectivity is not confirmed.</summary>
    Disabled,

    /// <summary>The target answers, and the base size is not yet confirmed.</summary>
    Base,

    /// <summary>The base size passes, and larger ones are being tried.</summary>
    Searching,

    /// <summary>The size is settled.</summary>
    SearchComplete,

    /// <summary>The path does not carry the base size.</summary>
    Error,
}
