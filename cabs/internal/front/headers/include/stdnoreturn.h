#pragma once
#define _STDNORETURN_H
#define noreturn _Noreturn
