namespace PmtuFleet.Dashboard.Account;

/// <summary>Keeps a crafted sign-in link from sending someone on to another site.</summary>
internal static class LocalUrl
{
    public static string OrHome(string? url) =>
        url is ['/', not '/', ..] && url.All(c => c is > ' ' and <= '~' and not '\\') ? url : "/";
}
