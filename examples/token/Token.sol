// SPDX-License-Identifier: MIT
pragma solidity ^0.8.20;

// #if !['dev', 'mainnet'].includes(NETWORK)
// #error NETWORK must be "dev" or "mainnet".
// #endif

contract Token {
    string public constant name = /* #echo NAME */;
    uint256 public totalSupply = /* #echo SUPPLY */;
    mapping(address => uint256) public balanceOf;

    // #for tier of TIERS
    uint256 public constant FEE_/* #exec tier.name */ = /* #echo tier.fee */;
    // #endfor

    event Transfer(address indexed from, address indexed to, uint256 value);

    constructor() {
        balanceOf[msg.sender] = totalSupply;
    }

    function transfer(address to, uint256 value) external returns (bool) {
        balanceOf[msg.sender] -= value;
        balanceOf[to] += value;
        emit Transfer(msg.sender, to, value);
        return true;
    }

    // #if NETWORK === 'dev'
    function faucet(uint256 value) external {
        totalSupply += value;
        balanceOf[msg.sender] += value;
    }
    // #endif
}
