using PmtuFleet.Discovery;
using PmtuFleet.Probing.Linux;

namespace PmtuFleet.Probing.Sockets;

/// <summary>An entry of a socket's error queue.</summary>
/// <param name="Kind">What it says.</param>
/// <param name="From">The router that sent it. Null when this host refused to send the packet.</param>
/// <param name="Mtu">The size that a PTB claims.</param>
/// <param name="IsPortUnreachable">A host received the packet and has nothing listening.</param>
internal readonly record struct IcmpError(AnswerKind Kind, Address? From, int Mtu = 0, bool IsPortUnreachable = false)
{
    public Answer For(ushort id) => new(id, Kind, From?.ToIPAddress(), Mtu);

    /// <summary>
    /// Reads a <c>struct sock_extended_err</c> and the address behind it. Redirects and the like are no errors.
    /// </summary>
    public static IcmpError? Read(ReadOnlySpan<byte> error)
    {
        var (origin, type, code, mtu) = (error[4], error[5], error[6], BitConverter.ToInt32(error[8..]));
        if (origin == Sys.SO_EE_ORIGIN_LOCAL)
        {
            return (Errno)BitConverter.ToInt32(error) == Errno.MessageTooLong ? new(AnswerKind.TooBig, null, mtu) : null;
        }

        var from = Endpoint.Read(error[16..]).Address;
        return (origin, type, code) switch
        {
            // An ICMPv6 PTB has 32 bits for its claim.
            (Sys.SO_EE_ORIGIN_ICMP, 3, 4) or (Sys.SO_EE_ORIGIN_ICMP6, 2, _) => new(
                AnswerKind.TooBig,
                from,
                mtu < 0 ? int.MaxValue : mtu),
            (Sys.SO_EE_ORIGIN_ICMP, 11, 0) or (Sys.SO_EE_ORIGIN_ICMP6, 3, 0) => new(AnswerKind.Expired, from),
            (Sys.SO_EE_ORIGIN_ICMP, 3, 3) or (Sys.SO_EE_ORIGIN_ICMP6, 1, 4) => new(
                AnswerKind.Rejected,
                from,
                IsPortUnreachable: true),
            (Sys.SO_EE_ORIGIN_ICMP, 3, _) or (Sys.SO_EE_ORIGIN_ICMP6, 1, _) => new(AnswerKind.Rejected, from),
            _ => null,
        };
    }
}
