#pragma once
int isalnum(int), isalpha(int), isdigit(int), islower(int), isspace(int), isupper(int), tolower(int), toupper(int);
