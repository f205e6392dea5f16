#pragma once
#define _SIGNAL_H
#include <bits/pthread_types.h>
#include <bits/sigset.h>
#include <bits/size_t.h>
#include <bits/timespec.h>
#ifdef __USE_GNU
#include <unistd.h>
typedef void (*sighandler_t)(int);
#endif
typedef int sig_atomic_t;
typedef __pid_t pid_t;
typedef __uid_t uid_t;
typedef __sigset_t sigset_t;
typedef void (*__sighandler_t)(int), (*sig_t)(int);
#define SIG_ERR ((__sighandler_t)-1)
#define SIG_DFL ((__sighandler_t)0)
#define SIG_IGN ((__sighandler_t)1)
#define SIGHUP 1
#define SIGINT 2
#define SIGQUIT 3
#define SIGILL 4
#define SIGTRAP 5
#define SIGABRT 6
#define SIGIOT 6
#define SIGBUS 7
#define SIGFPE 8
#define SIGKILL 9
#define SIGUSR1 10
#define SIGSEGV 11
#define SIGUSR2 12
#define SIGPIPE 13
#define SIGALRM 14
#define SIGTERM 15
#define SIGSTKFLT 16
#define SIGCLD 17
#define SIGCHLD 17
#define SIGCONT 18
#define SIGSTOP 19
#define SIGTSTP 20
#define SIGTTIN 21
#define SIGTTOU 22
#define SIGURG 23
#define SIGXCPU 24
#define SIGXFSZ 25
#define SIGVTALRM 26
#define SIGPROF 27
#define SIGWINCH 28
#define SIGIO 29
#define SIGPOLL 29
#define SIGPWR 30
#define SIGSYS 31
#define SIGRTMIN (__libc_current_sigrtmin())
#define SIGRTMAX (__libc_current_sigrtmax())
int __libc_current_sigrtmin(void), __libc_current_sigrtmax(void);
#define NSIG 65
#define _NSIG 65
#define SIG_BLOCK 0
#define SIG_UNBLOCK 1
#define SIG_SETMASK 2
#define SA_NOCLDSTOP 1
#define SA_NOCLDWAIT 2
#define SA_SIGINFO 4
#define SA_ONSTACK 0x08000000
#define SA_RESTART 0x10000000
#define SA_NODEFER 0x40000000
#define SA_RESETHAND 0x80000000

union sigval { int sival_int; void *sival_ptr; };
typedef struct {
    int si_signo, si_errno, si_code;
    union {
        int __words[__SIZEOF_LONG__ == 8 ? 28 : 29];
        struct { pid_t si_pid; uid_t si_uid; } _kill;
        struct { int si_tid, si_overrun; union sigval si_sigval; } _timer;
        struct { pid_t si_pid; uid_t si_uid; union sigval si_sigval; } _rt;
        struct { pid_t si_pid; uid_t si_uid; int si_status; __clock_t si_utime, si_stime; } _sigchld;
        struct { void *si_addr; short si_addr_lsb; } _sigfault;
        struct { long si_band; int si_fd; } _sigpoll;
    } _sifields;
} siginfo_t;
#define si_pid _sifields._kill.si_pid
#define si_uid _sifields._kill.si_uid
#define si_status _sifields._sigchld.si_status
#define si_value _sifields._rt.si_sigval
#define si_addr _sifields._sigfault.si_addr
#define si_addr_lsb _sifields._sigfault.si_addr_lsb
#define si_band _sifields._sigpoll.si_band
#define si_fd _sifields._sigpoll.si_fd
#define si_overrun _sifields._timer.si_overrun
#define si_utime _sifields._sigchld.si_utime
#define si_stime _sifields._sigchld.si_stime
struct sigaction {
    union { __sighandler_t sa_handler; void (*sa_sigaction)(int, siginfo_t *, void *); } __sigaction_handler;
    sigset_t sa_mask;
    int sa_flags;
    void (*sa_restorer)(void);
};
#define sa_handler __sigaction_handler.sa_handler
#define sa_sigaction __sigaction_handler.sa_sigaction

__sighandler_t signal(int, __sighandler_t);
int raise(int), kill(pid_t, int), killpg(pid_t, int), sigqueue(pid_t, int, union sigval), pthread_kill(pthread_t, int);
int sigaction(int, const struct sigaction *, struct sigaction *);
int sigemptyset(sigset_t *), sigfillset(sigset_t *), sigaddset(sigset_t *, int), sigdelset(sigset_t *, int);
int sigismember(const sigset_t *, int), sigpending(sigset_t *), sigsuspend(const sigset_t *);
int sigprocmask(int, const sigset_t *, sigset_t *), pthread_sigmask(int, const sigset_t *, sigset_t *);
int sigwait(const sigset_t *, int *), sigwaitinfo(const sigset_t *, siginfo_t *);
int sigtimedwait(const sigset_t *, siginfo_t *, const struct timespec *);

#pragma sapa unsupported BUS_ADRALN BUS_ADRERR BUS_MCEERR_AO BUS_MCEERR_AR BUS_OBJERR CLD_CONTINUED CLD_DUMPED
#pragma sapa unsupported CLD_EXITED CLD_KILLED CLD_STOPPED CLD_TRAPPED FPE_CONDTRAP FPE_FLTDIV FPE_FLTINV FPE_FLTOVF
#pragma sapa unsupported FPE_FLTRES FPE_FLTSUB FPE_FLTUND FPE_FLTUNK FPE_INTDIV FPE_INTOVF FP_XSTATE_MAGIC1
#pragma sapa unsupported FP_XSTATE_MAGIC2 FP_XSTATE_MAGIC2_SIZE ILL_BADIADDR ILL_BADSTK ILL_COPROC ILL_ILLADR ILL_ILLOPC
#pragma sapa unsupported ILL_ILLOPN ILL_ILLTRP ILL_PRVOPC ILL_PRVREG MINSIGSTKSZ NGREG POLL_ERR POLL_HUP POLL_IN
#pragma sapa unsupported POLL_MSG POLL_OUT POLL_PRI SA_INTERRUPT SA_NOMASK SA_ONESHOT SA_STACK SEGV_ACCADI SEGV_ACCERR
#pragma sapa unsupported SEGV_ADIDERR SEGV_ADIPERR SEGV_BNDERR SEGV_MAPERR SEGV_MTEAERR SEGV_MTESERR SEGV_PKUERR
#pragma sapa unsupported SIGEV_NONE SIGEV_SIGNAL SIGEV_THREAD SIGEV_THREAD_ID SIGSTKSZ SI_ASYNCIO SI_ASYNCNL SI_DETHREAD
#pragma sapa unsupported SI_KERNEL SI_MESGQ SI_QUEUE SI_SIGIO SI_TIMER SI_TKILL SI_USER SS_DISABLE SS_ONSTACK
#pragma sapa unsupported _SYS_UCONTEXT_H si_arch si_call_addr si_int si_lower si_pkey si_ptr si_syscall si_timerid
#pragma sapa unsupported si_upper sigev_notify_attributes sigev_notify_function sigmask
#if __SIZEOF_LONG__ == 4
#pragma sapa unsupported X86_FXSR_MAGIC sigcontext_struct
#endif
#ifdef __USE_GNU
#pragma sapa unsupported REG_EFL REG_ERR REG_TRAPNO SIG_HOLD TRAP_BRANCH TRAP_BRKPT TRAP_HWBKPT TRAP_TRACE TRAP_UNK
#endif
#if defined __USE_GNU && __SIZEOF_LONG__ == 8
#pragma sapa unsupported REG_CR2 REG_CSGSFS REG_OLDMASK REG_R10 REG_R11 REG_R12 REG_R13 REG_R14 REG_R15 REG_R8 REG_R9
#pragma sapa unsupported REG_RAX REG_RBP REG_RBX REG_RCX REG_RDI REG_RDX REG_RIP REG_RSI REG_RSP
#endif
#if defined __USE_GNU && __SIZEOF_LONG__ == 4
#pragma sapa unsupported REG_CS REG_DS REG_EAX REG_EBP REG_EBX REG_ECX REG_EDI REG_EDX REG_EIP REG_ES REG_ESI REG_ESP
#pragma sapa unsupported REG_FS REG_GS REG_SS REG_UESP
#endif
