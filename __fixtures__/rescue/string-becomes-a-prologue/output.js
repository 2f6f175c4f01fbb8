"use client";

run();
